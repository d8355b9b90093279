/* A workbook's XML. The text is one part, by the choice, of an otherwise sound workbook, which is
 * read on through header and cells. The XML fast path and expat must also give the same events. */
#include "sheet/book.h"
#include "sheet/xlsx/xml.h"
#include "sheets.h"

#include <zlib.h>

typedef struct part {
    const char *name;
    const char *record_end;
    const char *xml;
} part;

static const part parts[] = {
    {"xl/sheet.xml", "row>",
     "<worksheet><sheetData><row r=\"1\"><c r=\"A1\" t=\"s\"><v>0</v></c><c t=\"s\"><v>1</v></c>"
     "<c t=\"s\"><v>2</v></c><c t=\"s\"><v>3</v></c></row><row r=\"2\"><c r=\"A2\" s=\"3\"><v>1E+3"
     "</v></c><c s=\"1\"><v>46082.5</v></c><c s=\"2\"><v>0.25</v></c><c t=\"s\"><v>4</v></c></row>"
     "</sheetData></worksheet>"},
    {"xl/sharedStrings.xml", "si>",
     "<sst><si><t>id</t></si><si><t>time</t></si><si><r><t>dura</t></r><r><t>tion</t></r></si>"
     "<si><t>one_string</t><rPh><t>x</t></rPh></si><si><t xml:space=\"preserve\">a_x000D_&amp;"
     "&#xE9;</t></si></sst>"},
    {"xl/styles.xml", NULL,
     "<styleSheet><numFmts><numFmt numFmtId=\"164\" formatCode=\"[h]:mm:ss;&quot;d&quot;\"/>"
     "</numFmts><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/><xf numFmtId=\"164\"/>"
     "<xf numFmtId=\"3\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>"},
    {"xl/workbook.xml", NULL,
     "<workbook><workbookPr date1904=\"0\"/><sheets><sheet name=\"T@a\" r:id=\"a\"/></sheets>"
     "</workbook>"},
    {"xl/_rels/workbook.xml.rels", NULL,
     "<Relationships><Relationship Id=\"a\" Type=\"/worksheet\" Target=\"../xl/sheet.xml\"/>"
     "</Relationships>"},
    {"xl/_rels/sheet.xml.rels", NULL,
     "<Relationships><Relationship Id=\"a\" Type=\"/table\" "
     "Target=\"table.xml\"/></Relationships>"},
    {"xl/table.xml", NULL, "<table ref=\"A1:D7\" totalsRowCount=\"1\"/>"}};

/* What a zip's two headers of one stored file have in common. */
static void append_description(dv_buffer *out, const char *name, dv_span content) {
    fuzz_append_number(out, 20, 6); /* the version, no flags and no compression */
    fuzz_append_number(out, 0, 4);  /* the time */
    fuzz_append_number(out, crc32(0, (const Bytef *)content.text, (uInt)content.size), 4);
    fuzz_append_number(out, content.size, 4);
    fuzz_append_number(out, content.size, 4);
    fuzz_append_number(out, strlen(name), 4);
}

static dv_buffer make_workbook(const part *replaced, dv_span text) {
    dv_buffer zip = {0};
    dv_buffer directory = {0};
    for (const part *next = parts; next < parts + DV_COUNT(parts); next++) {
        dv_span content = next == replaced ? text : sheet_span(next->xml);
        fuzz_append(&directory, "PK\1\2\24\0", 6);
        append_description(&directory, next->name, content);
        fuzz_append_number(&directory, 0, 10); /* no comment, disk or attributes */
        fuzz_append_number(&directory, zip.size, 4);
        fuzz_append(&directory, next->name, strlen(next->name));
        fuzz_append(&zip, "PK\3\4", 4);
        append_description(&zip, next->name, content);
        fuzz_append(&zip, next->name, strlen(next->name));
        fuzz_append(&zip, content.text, content.size);
    }
    size_t start = zip.size;
    fuzz_append(&zip, directory.data, directory.size);
    fuzz_append(&zip, "PK\5\6\0\0\0\0", 8);
    fuzz_append_number(&zip, DV_COUNT(parts), 2);
    fuzz_append_number(&zip, DV_COUNT(parts), 2);
    fuzz_append_number(&zip, directory.size, 4);
    fuzz_append_number(&zip, start, 6);
    dv_buffer_free(&directory);
    return zip;
}

static void digest_span(void *digest, const char *mark, dv_span span) {
    fuzz_digest(digest, mark, strlen(mark));
    fuzz_digest(digest, span.text, span.size);
}

static bool on_start(void *digest, const xml_tag *tag, unsigned depth) {
    fuzz_digest(digest, &depth, sizeof depth);
    digest_span(digest, "\1", tag->name);
    for (size_t i = 0; i < tag->n_attributes; i++) {
        digest_span(digest, "\2", tag->attributes[i].name);
        digest_span(digest, "\3", tag->attributes[i].value);
    }
    return true;
}

static bool on_text(void *digest, dv_span text) {
    digest_span(digest, "", text);
    return true;
}

static bool on_end(void *digest, unsigned depth) {
    fuzz_digest(digest, &depth, sizeof depth);
    return true;
}

/* 0 for XML that is refused. */
static uint64_t digest_events(dv_span xml, const char *record_end) {
    xml_handler handler = {on_start, on_text, on_end, record_end, false};
    uint64_t digest = 1;
    dv_error error;
    bool ok = xml_read(sheet_part_open_memory(xml, &error), &handler, &digest, &error);
    return fuzz_accepted(ok, &error) ? digest : 0;
}

static void run(fuzz_input input) {
    const part *replaced = &parts[input.choice < DV_COUNT(parts) ? input.choice : 0];
    dv_span xml = {input.text, input.size};
    if (replaced->record_end) {
        uint64_t events = digest_events(xml, NULL);
        REQUIRE(digest_events(xml, replaced->record_end) == events,
                "the fast path differs from expat");
        /* Most mutations break the XML. One in eight of those is enough for the rest to see. */
        if (!events && input.size % 8)
            return;
    }
    dv_buffer zip = make_workbook(replaced, xml);
    fuzz_read_book("T.xlsx", NULL, zip.data, zip.size, input);
    dv_buffer_free(&zip);
}

static void make_seeds(fuzz_taker *take) {
    static const char *const sheets[] = {
        "<worksheet><sheetData><row><c "
        "t=\"s\"><v>2</v></c></row><row><mc:AlternateContent><mc:Choice>"
        "<c t=\"d\"><v>PT1H59.99999S</v></c></mc:Choice><mc:Fallback><c/></mc:Fallback>"
        "</mc:AlternateContent></row><row><c><f>SUM(A1:A2)</f><v>0</v></c></row><row>"
        "<c t=\"e\" vm=\"1\"><v>#VALUE!</v></c></row><row><c "
        "t=\"d\"><v>2026-03-01T10:59:59.9999Z</v></c></row>"
        "</sheetData></worksheet>",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?><x:worksheet xmlns:x=\"a\"><x:sheetData><x:row>"
        "<x:c t=\"inlineStr\"><x:is><x:t>time</x:t></x:is></x:c></x:row><x:row><x:c t=\"d\" "
        "s=\"4\">"
        "<x:v>2026-03-01T09:30:00</x:v></x:c></x:row></x:sheetData></x:worksheet>",
        "<worksheet><sheetData><row><c t=\"s\"><v>3</v></c></row><row><c t=\"b\"><v>1</v></c></row>"
        "<row><c t=\"e\"><v>#REF!</v></c></row><row><c><f>A1</f></c></row><!-- row> --><row>"
        "<c t=\"str\"><f/><v><![CDATA[a]]></v></c></row><row r=\"9\"><c r=\"A9\"><v>"
        "0.30000000000000004</v></c></row></sheetData><mergeCells><mergeCell ref=\"A2:B3\"/>"
        "</mergeCells></worksheet>",
        "<worksheet><sheetData><row><c t=\"s\"><v>0</v></c></row><row><c t=\"str\"><v>short[]</v>"
        "</c></row><row><c t=\"str\"><v>pk</v></c></row><row r=\"5\"><c s=\"3\"><v>100200</v></c>"
        "</row></sheetData></worksheet>"};
    for (size_t i = 0; i < DV_COUNT(parts); i++)
        take((fuzz_input){(uint8_t)i, 0, parts[i].xml, strlen(parts[i].xml)});
    for (size_t i = 0; i < DV_COUNT(sheets); i++)
        take((fuzz_input){0, 0, sheets[i], strlen(sheets[i])});

    /* If the sound workbook did not open, the target would show nothing. */
    dv_buffer zip = make_workbook(NULL, sheet_span(""));
    dv_error error;
    sheet_book *book = sheet_book_open_memory("T.xlsx", zip.data, zip.size, NULL, &error);
    REQUIRE(book && sheet_book_count(book) == 1, error.message);
    sheet_book_close(book);
    dv_buffer_free(&zip);
}

const fuzz_target fuzz_sheet_xml = {"sheet_xml", run, make_seeds};
