"""devian convert, to and from each dialect."""
import json
import unittest

import harness

SCHEMA = harness.SOURCE / "tests/dialect/exchange.proto"
DIALECTS = ["baboon", "baboon-wrapped", "hyve", "protojson"]


class Convert(harness.CommandTest):
    def convert(self, table, text, flags, status=0):
        self.write("rows", text)
        words = ["convert", "--proto", str(SCHEMA), "--table", table, *flags.split(), "rows"]
        return self.devian(words, status)

    def test_each_dialect_both_ways(self):
        own = '{"payment":{"card":{"digits":4,"Owner":"@Ann"}}}\n{}\n'
        texts = ['{"payment":{"holder":"@Ann","digits":4}}\n{"payment":null}\n',
                 '{"payment":{"Card":{"holder":"@Ann","digits":4}}}\n{"payment":null}\n',
                 '{"value":{"payment":{"card":{"digits":4,"Owner":"@@Ann"}}}}\n'
                 '{"value":{"payment":null}}\n',
                 own]
        for dialect, text in zip(DIALECTS, texts):
            self.assertEqual(self.convert("Bill", own, f"--to {dialect}").stdout, text)
            back = self.convert("Bill", text, f"--from {dialect} --to ndjson").stdout
            self.assertEqual(back, own)
            asset = self.convert("Bill", text, f"--from {dialect} --to asset").stdout
            self.assertEqual(harness.row_stream(asset.encode()), own.encode().splitlines())

    def test_python_reads_the_widest_integers(self):
        own = json.dumps({"signed": [str(-2**63), str(2**63 - 1)], "unsigned": [str(2**64 - 1)]})
        self.assertEqual(json.loads(self.convert("Wide", own, "--to hyve").stdout),
                         {"value": {"signed": [-2**63, 2**63 - 1], "unsigned": [2**64 - 1]}})

    def test_hex_bytes(self):
        text = '{"data":"DEADBEEF","parts":{"true":"0A1B","false":""}}\n'
        own = '{"data":"3q2+7w==","parts":{"false":"","true":"Chs="}}\n'
        for dialect in ("baboon", "baboon-wrapped"):
            done = self.convert("Blob", text, f"--from {dialect} --hex-bytes --to ndjson")
            self.assertEqual((done.stdout, done.stderr), (own, ""))
            written = json.loads(self.convert("Blob", own, f"--to {dialect} --hex-bytes").stdout)
            self.assertEqual(written, json.loads(text))
        done = self.convert("Blob", own, "--to hyve --hex-bytes", 2)
        self.assertIn("--hex-bytes is only for", done.stderr)

    def test_base64_that_could_all_be_hex_gets_a_warning(self):
        hexes = '{"data":"","parts":{"true":"DEADBEEF"}}\n'
        done = self.convert("Blob", hexes, "--from baboon --to ndjson")
        self.assertEqual(done.stdout, hexes)
        self.assertRegex(done.stderr, 'warning: .*hex, such as "DEADBEEF".*--hex-bytes')
        for text in (hexes + '{"data":"Chs=","parts":{}}', '{"data":"","parts":{}}'):
            self.assertEqual(self.convert("Blob", text, "--from baboon --to ndjson").stderr, "")

    def test_keys_that_baboon_ignores_get_a_warning(self):
        for dialect, payment in (("baboon", '{"Bank":{"iban":"a","bic":1}}'),
                                 ("baboon", '{"iban":"a","bic":1}'),
                                 ("baboon-wrapped", '{"Bank":{"iban":"a"},"bic":1}')):
            text = "{}\n" + f'{{"payment":{payment}}}\n' * 2
            flags = f"--from {dialect} --to ndjson"
            done = self.convert("Bill", text, flags)
            self.assertEqual(done.stdout, "{}\n" + '{"payment":{"bank":{"iban":"a"}}}\n' * 2)
            self.assertRegex(done.stderr, 'rows:2: warning: payment.*"bic".*lost in 2 rows')
            allowed = self.convert("Bill", text, flags + " --allow-unknown-fields")
            self.assertEqual(allowed.stderr, "")

    def test_protojson_keeps_fields_with_one_camel_case_name_apart(self):
        self.write("game.proto", 'syntax = "proto2"; package game; import "devian/options.proto";'
                   "message Hit { option (devian.table) = {};"
                   "optional int32 hit_rate = 1; optional int32 hitRate = 2; }")
        own = '{"hit_rate":1}\n{"hitRate":2}\n'
        self.write("Hit.json", own)
        convert = "convert --proto game.proto Hit.json "
        self.write("Hit.json", self.devian(convert + "--to protojson").stdout)
        self.assertEqual(self.devian(convert + "--from protojson --to ndjson").stdout, own)

    def test_meta_and_scope(self):
        for flags, keys in (("--meta", ["meta", "value"]), ("--scope", ["value", "scope"]),
                            ("--scope --meta", ["meta", "value", "scope"])):
            text = self.convert("Label", '{"text":"a"}', f"--to hyve {flags}").stdout
            self.assertEqual(list(json.loads(text)), keys)
            self.assertEqual(self.convert("Label", text, "--to ndjson").stdout, '{"text":"a"}\n')
        done = self.convert("Label", "", "--to baboon --meta", 2)
        self.assertIn("--meta is only for --to hyve", done.stderr)

    def test_hyve_is_not_detected_where_the_row_has_such_a_field(self):
        self.proto("message Cell { option (devian.table) = {}; Cell value = 1; }")
        self.write("Cell.json", '{"value":{}}\n')
        done = self.devian("convert --proto game.proto --to ndjson Cell.json")
        self.assertEqual(done.stdout, '{"value":{}}\n')

    def test_hyve_and_its_table_are_detected_however_it_is_spaced(self):
        self.proto("message A { int32 a = 1 [(devian.field).pk = true]; }"
                   "message B { int32 b = 1 [(devian.field).pk = true]; }")
        for text in ('{"value":{"b":1}}', '\ufeff\r\n{ "value" : {"b": 1}}',
                     '{"scope": [], "value": {"b": 1}}'):
            self.write("rows", text)
            done = self.devian("convert --proto game.proto --to ndjson rows")
            self.assertEqual(done.stdout, '{"b":1}\n')

    def test_diff_takes_each_dialect_beside_another_format(self):
        own = '{"payment":{"card":{"digits":4,"Owner":"Ann"}}}\n{}\n'
        diff = ["diff", "--proto", str(SCHEMA), "--table", "Bill", "old", "new"]
        for dialect in DIALECTS:
            self.write("new", self.convert("Bill", own, f"--to {dialect}").stdout)
            self.write("old", own)
            self.assertEqual(self.devian(diff).stdout, "")
            self.write("old", own.replace("4", "3"))
            self.assertIn("payment.card.digits: 3 -> 4", self.devian(diff, 1).stdout)
        # Baboon would ignore the key, and ProtoJSON take the quotes.
        for mistake, words in (('{"paymnet":{}}', "unknown field"),
                               (own.replace("4", '"4"'), "expected an integer")):
            self.write("new", mistake)
            self.assertIn(words, self.devian(diff, 1).stderr)

    def test_check_does_not_detect_what_a_game_would_refuse(self):
        self.write("Label.json", '{"value":{"text":"a"}}\n')
        self.devian(["check", "--proto", str(SCHEMA), "Label.json"], 1)
        self.devian(["check", "--proto", str(SCHEMA), "--from", "hyve", "Label.json"])

    def test_a_foreign_field_names_its_codec(self):
        for flags in ("--to baboon", "--from baboon --to ndjson"):
            done = self.convert("Foreign", '{"code":"a","by_key":{}}', flags, 1)
            self.assertIn('code: the codec "Tag" is not registered', done.stderr)
            self.assertEqual(done.stdout, "")

    def test_rules_hold_and_every_bad_line_is_reported(self):
        rows = ['{"id":"a","open":true,"slot":1}', '{"id":"b"}', '{"id":"c","open":true,"level":0}',
                '{"id":"a","open":true}', '{"id":"d","open":true,"slot":1}', '{"id":""}']
        for dialect in DIALECTS:
            form = '{"value":%s}\n' if dialect == "hyve" else "%s\n"
            done = self.convert("Ruled", "".join(form % row for row in rows),
                                f"--from {dialect} --to ndjson", 1)
            self.assert_errors(done, ("rows:2", "required"), ("rows:3", "minimum"),
                               ("rows:4", "line 1"), ("rows:5", "slot"), ("rows:6", "key"))

    def test_protojson_leaves_out_the_key_zero(self):
        self.assertEqual(self.convert("Plain", '{"id":0}', "--to protojson").stdout, "{}\n")
        self.assertEqual(self.convert("Plain", "{}", "--from protojson --to ndjson").stdout,
                         '{"id":0}\n')


if __name__ == "__main__":
    unittest.main()
