target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  base64.c
  clock.c
  number_format.c
  number_parse.c
  phrase.c
  shortest.c
  unicode.c
)
