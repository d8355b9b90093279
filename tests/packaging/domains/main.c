/* Uses three domains, and the data that the build exported. */
#include "News.g.h"
#include "Shop.g.h"

#include <stdio.h>

int main(void) {
    Shop_Tables shop = {0};
    News_Tables news = {0};
    dv_error error;
    bool ok = Shop_Bootstrap_Init(&shop, NULL, &error) &&
              News_Bootstrap_Init(&news, NULL, &error) &&
              Shop_Bootstrap_LoadDirectory(&shop, "data/Shop", &error) &&
              News_Bootstrap_LoadDirectory(&news, "bulletin/News", &error);
    if (ok) {
        const Shop_Price *price = TB_Offer_Get(shop.Offer, 1)->price;
        printf("%s: %d %s\n", TB_Notice_Get(news.Notice, 7)->title, price->amount,
               price->currency == Common_Currency_GEMS ? "gems" : "gold");
    } else {
        puts(error.message);
    }
    Shop_Bootstrap_Shutdown(&shop);
    News_Bootstrap_Shutdown(&news);
    return ok ? 0 : 1;
}
