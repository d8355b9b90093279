"""Makes odd schemas from a seed. protoc takes each of them; the plugin need not."""

import random

from harness import proto

KEY_TYPES = ["int32", "sint32", "sfixed32", "uint32", "fixed32", "int64", "sint64", "sfixed64",
             "uint64", "fixed64", "bool", "string"]
BUILT_IN = ["devian.Variant"] + [f"google.protobuf.{name}" for name in (
    "Timestamp Duration DoubleValue FloatValue Int64Value UInt64Value Int32Value UInt32Value "
    "BoolValue StringValue BytesValue").split()]
IMPORTS = ["devian/variant.proto"] + [
    f"google/protobuf/{name}.proto" for name in ("timestamp", "duration", "wrappers")]
MEMBER_NAMES = """
    class new int default this template operator restrict typeof and not bool true NULL
    errno linux unix stdin EOF NAN assert min max offsetof base x has_x n_x x_ X o0_case table parts
    key value index size_t int32_t dv_key DV_API ProtobufCMessage __LINE__ _Bool _ id2 Name schema
    descriptor INIT NOT_SET""".split()
TYPE_NAMES = "A A_B B INIT Name schema Tables O0Case struct auto E_x".split()
TEXTS = ["*/", "/*", "??/", "\\", '"', "$x$", "$", "%s", "é불", "a, b", "[[", "\n", "\t", " ", "'"]
DEFAULTS = {"int32": ["-2147483648", "7"], "sfixed64": ["-9223372036854775808", "-1"],
            "uint32": ["4294967295"], "fixed64": ["18446744073709551615"], "bool": ["true"],
            "float": ["inf", "nan", "-0.0", "1e-45", "3.4028234e38"], "double": ["-inf", "1e300"],
            "bytes": [r'"\000\377"', '""']}


class RandomSchema:
    """`text` is a file of the domain `domain`. It may use the types of an earlier schema."""

    def __init__(self, seed, earlier=None):
        self.random = random.Random(seed)
        self.file, self.package, self.domain = f"s{seed}.proto", f"s{seed}", f"S{seed}"
        self.proto2 = self.chance(0.5)
        self.serial = 0
        self.type_names = set()
        self.enums = {}
        body = [self.enum(self.package) for _ in range(self.random.randrange(3))]
        names = [self.type_name() for _ in range(self.random.randint(1, 4))]
        self.messages = [f".{self.package}.{name}" for name in names]
        # Rows would grow to megabytes if a message of 300 fields could hold itself.
        wide = seed % 8 == 0
        self.exported = self.messages[1:] if wide else self.messages
        self.usable = self.exported + (earlier.exported if earlier else [])
        self.tables = []
        sizes = [300 if wide else 12] + [self.random.choice([0, 3, 8]) for _ in names[1:]]
        body += [self.message(self.package, name, size, not self.tables or self.chance(0.3))
                 for name, size in zip(names, sizes)]
        self.text = proto("\n".join(body), self.package, "proto2" if self.proto2 else "proto3",
                          IMPORTS + ([earlier.file] if earlier else []))

    def chance(self, odds):
        return self.random.random() < odds

    def fresh(self, prefix):
        self.serial += 1
        return f"{prefix}{self.serial}"

    def odd_text(self):
        return "".join(self.random.choices(TEXTS, k=3))

    def literal(self):
        return '"' + "".join(f"\\{byte:03o}" for byte in self.fresh(self.odd_text()).encode()) + '"'

    def comment(self):
        return "// " + self.odd_text().replace("\n", "\n//") + "\n" if self.chance(0.3) else ""

    def type_name(self):
        name = self.random.choice(TYPE_NAMES)
        name = name if self.chance(0.5) and name not in self.type_names else self.fresh("T")
        self.type_names.add(name)
        return name

    def member_name(self, taken):
        """proto3 does not take two names that differ only in case and underscores."""
        name = self.random.choice(MEMBER_NAMES)
        folded = name if self.proto2 else name.replace("_", "").lower()
        if folded in taken or name in self.type_names:
            return self.fresh("f")
        taken.add(folded)
        return name

    def enum(self, scope):
        name = self.type_name()
        numbers = [self.random.choice([1, 2, 3, -1, -9, 1000, 2**31 - 1, -2**31])
                   for _ in range(self.random.randint(1, 5))]
        numbers[0] = numbers[0] if self.proto2 else 0
        lines = ["option allow_alias = true;"] if len(set(numbers)) < len(numbers) else []
        values = [self.fresh("V") for _ in numbers]
        for value, number in zip(values, numbers):
            renamed = self.random.choice([self.literal(), f'"{self.random.choice(MEMBER_NAMES)}"'])
            option = f" [(devian.value).name = {renamed}]" if self.chance(0.4) else ""
            lines.append(f"{self.comment()}{value} = {number}{option};")
        self.enums[f".{scope}.{name}"] = values
        return f"{self.comment()}enum {name} {{\n" + "\n".join(lines) + "\n}"

    def value_type(self):
        kinds = [KEY_TYPES, ["float", "double", "bytes", "string"], BUILT_IN, self.usable,
                 list(self.enums)]
        return self.random.choice(self.random.choices(kinds, [4, 3, 1, 1, 2])[0] or KEY_TYPES)

    def default(self, kind):
        if kind == "string":
            return self.literal()
        return self.random.choice(self.enums.get(kind) or DEFAULTS.get(kind) or [None])

    def field(self, name, number, role):
        """`role` is key, member (of a oneof), own (of a table) or plain."""
        kind = self.random.choice(KEY_TYPES + list(self.enums)) if role == "key" \
            else self.value_type()
        labels = ["optional", "required" if self.proto2 else ""]
        if self.proto2 and kind in self.usable:
            labels = ["optional"]
        label = self.random.choice({"key": labels, "member": [""]}.get(
            role, labels * 2 + ["repeated", "map"]))
        options = [f"json_name = {self.literal()}"] if self.chance(0.15) else []
        if role == "key":
            options.append("(devian.field).pk = true")
        if role == "own" and (kind in KEY_TYPES or kind in self.enums) and name[0] == "f" \
                and self.chance(0.3):
            options.append("(devian.field).index = true")
        if kind in KEY_TYPES and self.chance(0.1):
            options.append('(devian.field).ref = "Other.Table"')
        if self.proto2 and label == "optional" and self.chance(0.5):
            default = self.default(kind)
            options += [f"default = {default}"] if default else []
        if label == "repeated" and kind in KEY_TYPES[:-1] and self.chance(0.5):
            options.append(f"packed = {str(self.proto2).lower()}")
        if label == "map":
            # protoc wants a zero first in a map's enum, and names a type after the field.
            kind = "int32" if kind in self.enums and self.proto2 else kind
            label, name = "", self.fresh("m")
            kind = f"map<{self.random.choice(KEY_TYPES)}, {kind}>"
        suffix = f" [{', '.join(options)}]" if options else ""
        return f"{self.comment()}{label} {kind} {name} = {number}{suffix};"

    def message(self, scope, name, size, is_table):
        lines = []
        if is_table:
            self.tables.append(self.fresh(f"{self.domain}T"))
            lines.append(f'option (devian.table).name = "{self.tables[-1]}";')
        if self.chance(0.3):
            lines.append(self.enum(f"{scope}.{name}"))
        if self.chance(0.3):
            inner = self.type_name()
            self.usable.append(f".{scope}.{name}.{inner}")
            lines.append(self.message(f"{scope}.{name}", inner, 2, False))
        numbers = self.random.sample([*range(1, size + 3), 2047, 18999, 20000, 2**29 - 1], size + 1)
        lines.append(f"reserved {numbers.pop()};")
        taken = set()

        def fields(count, role):
            return [self.field(self.member_name(taken), numbers.pop(), role)
                    for _ in range(min(count, len(numbers)))]

        lines += fields(self.random.choice([0, 1, 1, 1, 3]) if is_table else 0, "key")
        for index in range(self.random.randrange(3)):
            members = fields(self.random.randint(1, 3), "member")
            lines += [f"oneof o{index} {{", *members, "}"] if members else []
        lines += fields(size, "own" if is_table else "plain")
        return f"{self.comment()}message {name} {{\n" + "\n".join(lines) + "\n}"
