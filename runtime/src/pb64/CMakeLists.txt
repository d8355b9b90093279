target_sources(devian_objects PRIVATE
  asset_read.c
  asset_write.c
  base64_source.c
  decode.c
  dvgb_read.c
  dvgb_write.c
  gzip.c
  stream.c
  wire.c
  wire_check.c
  wire_fast_path.c
  wire_merge.c
)
