target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  baboon.c
  codecs.c
  dialects.c
  hyve.c
  protojson.c
  sum_types.c
)
