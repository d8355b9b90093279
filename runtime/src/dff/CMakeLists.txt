target_sources(devian_dff_objects PRIVATE
  build.c
  convert.c
  dff.c
  parse.c
  scan.c
  steps.c
  times.c
)
target_sources(devian_no_dff_objects PRIVATE left_out.c)
