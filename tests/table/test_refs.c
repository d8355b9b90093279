/* References: checked when a domain loads or reloads, and followed. */
#include "Shop.g.h"
#include "formats/helpers.h"
#include "os/scratch.h"

#define TICKET(id) "{\"id\":" #id ",\"seat\":1,\"holder\":\"\"}\n"
#define GOOD_SALE                                                                                  \
    "{\"id\":1,\"seller\":\"Marta\",\"offers\":[{\"ticket\":7}],\"tickets\":[8,0],\"item\":3}\n"

static void write_domain(const char *tickets, const char *sales) {
    make_folder("refs-data");
    make_file("refs-data/Seller.json", "{\"name\":\"Marta\"}\n");
    make_file("refs-data/Listing.json", "{\"id\":-1}\n");
    make_file("refs-data/Ticket.json", tickets);
    make_file("refs-data/Sale.json", sales);
}

static Shop_Tables load_good_domain(void) {
    Shop_Tables shop;
    dv_error error;
    write_domain(TICKET(7) TICKET(8), GOOD_SALE "{\"id\":2,\"seller\":\"\"}\n");
    assert_succeeded(Shop_Bootstrap_Init(&shop, NULL, &error), &error);
    assert_succeeded(Shop_Bootstrap_LoadDirectory(&shop, "refs-data", &error), &error);
    return shop;
}

TEST(references_are_followed) {
    Shop_Tables shop = load_good_domain();
    const Shop_Sale *sale = TB_Sale_Get(shop.Sale, 1);
    assert_string_equal(Shop_Sale_FollowSeller(sale, shop.Seller)->name, "Marta");
    assert_int_equal(Shop_Offer_FollowTicket(sale->offers[0], shop.Ticket)->id, 7);
    assert_int_equal(Shop_Sale_FollowTickets(sale, 0, shop.Ticket)->id, 8);
    assert_null(Shop_Sale_FollowTickets(sale, 1, shop.Ticket));
    assert_null(Shop_Sale_FollowSeller(TB_Sale_Get(shop.Sale, 2), shop.Seller));
    Shop_Bootstrap_Shutdown(&shop);
}

static void expect_refused_reload(const char *tickets, const char *sales, const char *message) {
    Shop_Tables shop = load_good_domain();
    const Shop_Ticket *ticket = TB_Ticket_Get(shop.Ticket, 7);
    const Shop_Sale *sale = TB_Sale_Get(shop.Sale, 1);
    dv_error error;
    write_domain(tickets, sales);
    assert_false(Shop_Bootstrap_LoadDirectory(&shop, "refs-data", &error));
    assert_error(&error, DV_ERROR_REFERENCE, message);
    assert_ptr_equal(TB_Ticket_Get(shop.Ticket, 7), ticket);
    assert_ptr_equal(TB_Sale_Get(shop.Sale, 1), sale);
    assert_int_equal(TB_Sale_Count(shop.Sale), 2);
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(a_dangling_reference_replaces_no_table) {
    expect_refused_reload(
        TICKET(8), "\n" GOOD_SALE,
        "refs-data/Sale.json: line 2: offers[0].ticket: 7 is not a key of the table Ticket");
    expect_refused_reload("", "{\"id\":1,\"tickets\":[0,-1]}",
                          "refs-data/Sale.json: line 1: tickets[1]: -1 is not a key of the table "
                          "Ticket, which has no rows");
    expect_refused_reload("", "{\"id\":1,\"listing\":\"18446744073709551615\"}",
                          "*listing: 18446744073709551615 is not a key of the table Listing");
    expect_refused_reload("", "{\"id\":1,\"seller\":\"Marat\"}",
                          "refs-data/Sale.json: line 1: seller: \"Marat\" is not a key of the "
                          "table Seller (did you mean \"Marta\"?)");
}

TEST(a_good_reload_replaces_every_table) {
    Shop_Tables shop = load_good_domain();
    dv_error error;
    write_domain(TICKET(9), "{\"id\":5,\"tickets\":[9]}");
    assert_int_equal(remove("refs-data/Seller.json"), 0);
    assert_succeeded(Shop_Bootstrap_LoadDirectory(&shop, "refs-data", &error), &error);
    assert_int_equal(TB_Seller_Count(shop.Seller), 0);
    assert_null(TB_Ticket_Get(shop.Ticket, 7));
    assert_int_equal(Shop_Sale_FollowTickets(TB_Sale_At(shop.Sale, 0), 0, shop.Ticket)->id, 9);
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(check_refs_takes_other_domains) {
    Shop_Tables shop = load_good_domain();
    dv_table *items = NEW_TABLE(Item, NULL);
    dv_error error;
    assert_false(Shop_Bootstrap_CheckRefs(&shop, NULL, 0, &error));
    assert_error(&error, DV_ERROR_ARGUMENT,
                 "Sale: item: refers to the table Sample.Item, which was not given");
    assert_false(Shop_Bootstrap_CheckRefs(&shop, &items, 1, &error));
    assert_error(&error, DV_ERROR_REFERENCE,
                 "Sale: line 1: item: 3 is not a key of the table Sample.Item, which has no rows");
    assert_true(dv_table_load_json(items, TEXT("{\"id\":3}"), DV_LOAD_REPLACE, NULL));
    assert_succeeded(Shop_Bootstrap_CheckRefs(&shop, &items, 1, &error), &error);
    dv_table_free(items);
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(check_refs_sees_rows_from_base64_and_load_proto) {
    Shop_Tables shop = load_good_domain();
    dv_table *items = NEW_TABLE(Item, NULL);
    dv_error error;
    assert_true(
        load_row(TB_Sale_AsContainer(shop.Sale), BYTES("\x08\x01\x20\x05"), DV_LOAD_MERGE, NULL));
    assert_false(Shop_Bootstrap_CheckRefs(&shop, &items, 1, &error));
    assert_error(&error, DV_ERROR_REFERENCE,
                 "Sale: row 1: tickets[0]: 5 is not a key of the table Ticket");
    Shop_Sale sale = Shop_Sale_INIT;
    sale.id = 1;
    sale.seller = "Nobody";
    assert_true(TB_Sale_LoadProto(shop.Sale, &sale, NULL));
    assert_false(Shop_Bootstrap_CheckRefs(&shop, &items, 1, &error));
    assert_error(&error, DV_ERROR_REFERENCE,
                 "Sale: row 1: seller: \"Nobody\" is not a key of the table Seller");
    dv_table_free(items);
    Shop_Bootstrap_Shutdown(&shop);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(references_are_followed),
        cmocka_unit_test(a_dangling_reference_replaces_no_table),
        cmocka_unit_test(a_good_reload_replaces_every_table),
        cmocka_unit_test(check_refs_takes_other_domains),
        cmocka_unit_test(check_refs_sees_rows_from_base64_and_load_proto),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
