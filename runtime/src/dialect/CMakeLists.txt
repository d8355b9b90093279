target_sources(devian_dialect_objects PRIVATE
  baboon.c
  codecs.c
  dialects.c
  hex.c
  hyve.c
  hyve_line.c
  protojson.c
  sum_types.c
)
