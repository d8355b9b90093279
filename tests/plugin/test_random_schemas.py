"""Each random schema is refused with file and line, or compiles cleanly and round-trips rows.

DEVIAN_TEST_SEED is the first seed, and DEVIAN_TEST_SCHEMAS the number of schemas."""

import base64
import json
import os
import shlex
import unittest

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.internal.decoder import _DecodeVarint
from harness import INCLUDES, PluginCase
from random_schema import RandomSchema

FIRST = int(os.environ.get("DEVIAN_TEST_SEED", "1"))
COUNT = int(os.environ.get("DEVIAN_TEST_SCHEMAS", "16"))


def split_stream(stream):
    while stream:
        size, start = _DecodeVarint(stream, 0)
        yield stream[start:start + size]
        stream = stream[start + size:]


class RandomSchemas(PluginCase):
    def generate_all(self):
        accepted = []
        for seed in range(FIRST, FIRST + COUNT):
            schema = RandomSchema(seed, accepted[-1] if accepted and seed % 3 == 0 else None)
            self.write({schema.file: schema.text})
            result = self.protoc(schema.file)
            if result.returncode == 0:
                accepted.append(schema)
            else:
                self.assertRegex(result.stderr, rf"has errors:\n{schema.file}:\d+:\d+: .*collides")
        self.assertGreater(len(accepted), COUNT // 2)
        return accepted

    def run_round_trips(self, schemas):
        tables = "".join(f"&{schema.domain}_TB_{table}_schema, "
                         for schema in schemas for table in schema.tables)
        self.write({"tables.c": "".join(f'#include "{schema.domain}.g.c"\n' for schema in schemas)
                    + f"const dv_table_schema *const generated_tables[] = {{{tables}NULL}};\n"})
        flags = shlex.split(os.environ["DEVIAN_C_FLAGS"])
        self.succeed(os.environ["CC"], *INCLUDES, "-c", "tables.c")
        self.succeed(os.environ["CXX"], *flags, "tables.o", "-o", "round_trip", "-pthread",
                     *os.environ["DEVIAN_LIBRARIES"].split("|"))
        return self.succeed("./round_trip", *(schema.file for schema in schemas)).stdout

    def google_pool(self, schemas):
        self.generate({}, "--include_imports", "-oall.bin", *(schema.file for schema in schemas))
        pool = descriptor_pool.DescriptorPool()
        files = descriptor_pb2.FileDescriptorSet.FromString((self.folder / "all.bin").read_bytes())
        for file in files.file:
            pool.AddSerializedFile(file.SerializeToString())
        return pool

    def compare_with_google(self, message, line):
        """A wrong number, wire type or sign shows as an unknown field or as another value."""
        size = message.ByteSize()
        message.DiscardUnknownFields()
        self.assertEqual(message.ByteSize(), size)
        row = json.loads(line)
        for field, value in message.ListFields():
            ours = row[field.name if field.name in row else field.json_name]
            if field.cpp_type <= field.CPPTYPE_UINT64 and field.label == field.LABEL_REPEATED:
                self.assertEqual([int(item) for item in ours], list(value))
            elif field.cpp_type <= field.CPPTYPE_UINT64:
                self.assertEqual(int(ours), value)

    def test_random_schemas(self):
        schemas = self.generate_all()
        self.compile_cleanly([schema.domain for schema in schemas], use="".join(
            f"{name} row_{name} = {name}_INIT;\n" for schema in schemas
            for name in ("S" + message[2:].replace(".", "_") for message in schema.messages)))
        lines = iter(self.run_round_trips(schemas).split("\n"))
        pool = self.google_pool(schemas)
        factory = message_factory.MessageFactory(pool)
        for _ in (table for schema in schemas for table in schema.tables):
            row_type = factory.GetPrototype(pool.FindMessageTypeByName(next(lines)))
            rows = list(split_stream(base64.b64decode(next(lines))))
            self.assertEqual(len(rows), int(next(lines)))
            for row in rows:
                self.compare_with_google(row_type.FromString(row), next(lines))


if __name__ == "__main__":
    unittest.main()
