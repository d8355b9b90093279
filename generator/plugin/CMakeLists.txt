# protoc-gen-devian.

add_executable(protoc-gen-devian c_text.cc header.cc main.cc sorted.cc source.cc template.cc)
devian_embed(protoc-gen-devian dv_embedded_templates "${PROJECT_SOURCE_DIR}/templates"
  header.in source.in strings.in table.in values.in)
target_link_libraries(protoc-gen-devian PRIVATE
  devian_schema protobuf::libprotoc devian_protobuf)
devian_warnings(protoc-gen-devian)
