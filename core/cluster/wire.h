/* Terms on their way from one rank to another. Private to this folder.
 *
 * A record travels as it is stored, with the sender's ids for its heads. So each head is defined
 * once on a channel, before its first use, and the receiver puts its own ids in. Symbols go by id,
 * since all ranks have made the same definitions. Bytes are in the machine's own order. */
#ifndef LP_CLUSTER_WIRE_H
#define LP_CLUSTER_WIRE_H

#include "algebra/sink.h"
#include "base/transport.h"

/* The two ends of a channel. Both are temporaries. */
typedef struct lp_encoder lp_encoder;
typedef struct lp_decoder lp_decoder;

lp_encoder *lp_encoder_new(lp_job *job);
const lp_known_heads *lp_heads_sent(const lp_encoder *encoder);
void lp_encode(lp_encoder *encoder, const lp_record *record, bool may_have_new_heads);
/* The terms since the last seal. The parcel lasts until the next term is encoded. */
lp_parcel lp_seal(lp_encoder *encoder);

lp_decoder *lp_decoder_new(lp_job *job);
/* Adds a parcel's terms to a sink on this rank, whoever owns them. They have its form already, and
 * the caller answers for their traits. */
void lp_decode(lp_decoder *decoder, lp_parcel parcel, lp_sink *sink);

#endif
