# An older policy version, and the plain signature of target_link_libraries, must not matter.
cmake_minimum_required(VERSION 3.12)
project(Domains LANGUAGES C)

find_package(Devian REQUIRED)
if(CHECK_IN)
  set(checked_in OUTPUT_DIR generated)
endif()

# Shop imports Common, which is declared after it. Its own files import one another by their paths
# below protos/, and are given by a relative and an absolute path.
devian_generate(shop DOMAIN Shop
  PROTOS protos/shop/offer.proto "${CMAKE_CURRENT_SOURCE_DIR}/protos/shop/price.proto"
  IMPORT_DIRS protos
  SHEETS sheets/Offer.csv
  ${checked_in})
devian_generate(common DOMAIN Common PROTOS shared/common/currency.proto IMPORT_DIRS shared
  ${checked_in})
devian_generate(news DOMAIN News SHEETS sheets/Notice.csv DATA_DIR bulletin)
if(LINK_BY_HAND)
  target_link_libraries(shop common)
endif()

add_executable(app main.c)
target_link_libraries(app shop news)
