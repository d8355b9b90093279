/* The errors of formulas, which a CSV file holds as text, in the language of the program. */
#include "sheet/csv/formula_errors.h"

bool csv_is_formula_error(dv_span text) {
    static const char *const errors[] = {
        /* English */
        "#REF! #N/A #VALUE! #DIV/0! #NAME? #NULL! #NUM! #ERROR! #SPILL! #CALC! #FIELD! #BLOCKED! "
        "#CONNECT! #BUSY! #UNKNOWN! #PYTHON! #EXTERNAL! #TIMEOUT! #GETTING_DATA",
        /* German and Dutch */
        "#BEZUG! #NV #WERT! #ZAHL! #ÜBERLAUF! #KALK! #FELD! #VERW! #N/B #WAARDE! #DEEL/0! #NAAM? "
        "#LEEG! #GETAL!",
        /* French, Spanish, Portuguese and Italian */
        "#VALEUR! #NOM? #NUL! #NOMBRE! #¡REF! #N/D #¡VALOR! #¡DIV/0! #¿NOMBRE? #¡NULO! #¡NUM! "
        "#VALOR! #NOME? #NULO! #NÚM! #RIF! #VALORE!",
        /* Nordic languages */
        "#REFERENS! #SAKNAS! #VÄRDEFEL! #DIVISION/0! #NAMN? #OGILTIGT! #REFERENCE! #I/T #VÆRDI! "
        "#NAVN? #VERDI! #VIITTAUS! #PUUTTUU! #ARVO! #JAKO/0! #NIMI? #LUKU!",
        /* Polish, Czech, Turkish and Russian */
        "#ADR! #N/D! #ARG! #DZIEL/0! #NAZWA? #LICZBA! #ODKAZ! #HODNOTA! #NÁZEV? #BAŞV! #YOK "
        "#DEĞER! #SAYI/0! #AD? #SAYI! #ССЫЛКА! #Н/Д #ЗНАЧ! #ДЕЛ/0! #ИМЯ? #ПУСТО! #ЧИСЛО!"};
    /* LibreOffice numbers the errors that Excel does not have. */
    if (text.size == 7 && dv_span_starts(text, "err:5"))
        return dv_is_digit(text.text[5]) && dv_is_digit(text.text[6]);
    if (!dv_span_starts(text, "#") || memchr(text.text, ' ', text.size))
        return false;
    for (size_t i = 0; i < DV_COUNT(errors); i++) {
        const char *found = sheet_span_find(sheet_span(errors[i]), text);
        if (found && (found[text.size] == ' ' || !found[text.size]))
            return true;
    }
    return false;
}
