# Run with -P: writes OUTPUT, a C file that defines SYMBOL as the list of FILES (relative to BASE,
# and separated by commas). See embedded.h.

string(REPLACE "," ";" FILES "${FILES}")
set(arrays "")
set(entries "")
foreach(name IN LISTS FILES)
  string(MAKE_C_IDENTIFIER "${name}" array)
  file(READ "${BASE}/${name}" text)
  string(REPLACE "\r\n" "\n" text "${text}")
  string(HEX "${text}" hex)
  string(REGEX REPLACE "(..)" "0x\\1,\n" bytes "${hex}")
  string(APPEND arrays "static const unsigned char ${array}[] = {\n${bytes}};\n")
  string(APPEND entries "{\"${name}\", (const char *)${array}, sizeof ${array}},\n")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"schema/embedded.h\"\n${arrays}const dv_schema_text ${SYMBOL}[] = {\n${entries}{0}};\n")
