/* Multiplies out products into an exchange. Private to this folder. */
#ifndef LP_CLUSTER_PRODUCT_H
#define LP_CLUSTER_PRODUCT_H

#include "algebra/product.h"
#include "cluster/exchange.h"

/* How many terms the pieces give before any merge. */
double lp_count_product(const lp_piece *pieces, size_t count);
/* Orders the pieces, and gathers all but the first. It may meet. */
void lp_prepare_product(lp_job *job, lp_piece *pieces, size_t count);
/* Emits this rank's share of coef * term * pieces, which have been prepared. Products that are too
 * small to share go to different ranks if their `turn` differs. */
void lp_exchange_product(lp_exchange *exchange, lp_term *term, lp_coef coef, const lp_piece *pieces,
                         size_t count, size_t turn);

#endif
