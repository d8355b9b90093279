target_sources(devian_objects PRIVATE
  base64.c
  clock.c
  language_name.c
  number_format.c
  number_parse.c
  phrase.c
  shortest.c
  span.c
  unicode.c
)
