target_sources(devian_objects PRIVATE
  fast_path.c
  fast_path_plan.c
  fast_path_skip.c
  lexical.c
  output.c
  quoted.c
  reader.c
  tree.c
  writer.c
  writer_plan.c
)
