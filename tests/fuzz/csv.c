/* CSV and TSV, on through the header and the cells. The choice is the file's kind. */
#include "sheets.h"

#include <string.h>

static void run(fuzz_input input) {
    static const struct {
        const char *path;
        const char *encoding;
    } kinds[] = {{"T.csv", NULL}, {"T.tsv", NULL}, {"T.csv", "UTF-16BE"}, {"T.csv", "CP949"}};
    /* Mostly the plain kind: iconv loads its module afresh for each file. */
    size_t kind = input.choice < DV_COUNT(kinds) ? input.choice : 0;
    fuzz_read_book(kinds[kind].path, kinds[kind].encoding, input.text, input.size, input);
}

static void make_seeds(fuzz_taker *take) {
    static const char *const texts[] = {
        "id,one_string,list_int32,time,#note\n1,\"a \"\"b\"\"\nc\",\"1,2\",2026/03/01 09:30,x\n",
        "id\tone_message\tduration\r1\tamount=1; note=a\t1h30m\r",
        "\xEF\xBB\xBFsep=;\r\nItems;;\r\n\r\n ID ;One_Double;tree\r\n1;1,5;\"value=1; "
        "label=a\"\r\n",
        "id,a,b,c,d\nint,byte[],\"map<string,short>\",class:Reward,enum:Sample.Rarity\n"
        "\"pk,gen:Id\",\"min:1,max:9\",optional:true,parser:dff,\"group:true,ref:Item\"\n"
        "key,,,,\n1,\"1,2\",a=1,amount=2,EPIC\n",
        "id,code,a,b,c\nstring,int,text,class:Reward[],variant\n\"pk,gen:Id,code\",unique,"
        "path:{}.png,,\n,,,,\nA,1,\xC2\xA0hi,\"[{\"\"amount\"\":1}]\",i:1\n"};
    static const char wide[] = "\xFF\xFEi\0d\0\n\0001\0\n\0";
    static const char korean[] = "id,one_string\n1,\xB0\xA1\n";
    for (size_t i = 0; i < DV_COUNT(texts); i++) {
        take((fuzz_input){i == 1, 0, texts[i], strlen(texts[i])});
        take((fuzz_input){i == 1, FUZZ_OWN_LOW | FUZZ_OWN_HIGH, texts[i], strlen(texts[i])});
    }
    take((fuzz_input){0, 0, wide, sizeof wide - 1});
    take((fuzz_input){3, 0, korean, sizeof korean - 1});
}

const fuzz_target fuzz_csv = {"csv", run, make_seeds};
