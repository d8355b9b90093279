# Each test copies the small projects here to a scratch folder and builds them as a user would.

if(DEVIAN_INSTALL)
  foreach(name install generate inputs bake subproject server small_game getting_started)
    devian_add_python_test(NAME packaging_${name} SCRIPT test_${name}.py
      ENV "CMAKE=${CMAKE_COMMAND}" "CPACK=${CMAKE_CPACK_COMMAND}")
  endforeach()
  # The longest test starts first.
  set_tests_properties(packaging_subproject PROPERTIES COST 100)
endif()

# The projects' programs, built here too so that they get our warnings and the linter.
devian_generate(packaging_store DOMAIN Store PROTOS app/shop.proto)
add_library(packaging_app OBJECT app/main.c small_game/json_only.c small_game/optional_parts.c)
target_link_libraries(packaging_app PRIVATE packaging_store)
devian_warnings(packaging_app)

devian_generate(packaging_common DOMAIN Common
  PROTOS domains/shared/common/currency.proto IMPORT_DIRS domains/shared)
devian_generate(packaging_shop DOMAIN Shop
  PROTOS domains/protos/shop/offer.proto IMPORT_DIRS domains/protos domains/shared)
devian_generate(packaging_news DOMAIN News SHEETS domains/sheets/Notice.csv)
add_library(packaging_domains OBJECT domains/main.c)
target_link_libraries(packaging_domains PRIVATE packaging_shop packaging_news)
devian_warnings(packaging_domains)
