/* From libprotobuf's descriptors to the model. */
#ifndef DV_SCHEMA_READ_H
#define DV_SCHEMA_READ_H

#include "schema/model.h"

#include <map>

namespace google::protobuf {
class FileDescriptor;
}

namespace devian {

struct ReadSettings {
    std::string domain;                       /* of files that name none; "" takes their stem */
    bool domain_must_match = false;           /* a listed file of another domain is an error */
    std::string audience;                     /* "" gets everything */
    bool is_for_code = false;                 /* then what a ref or a field names must be there */
    std::map<std::string, std::string> paths; /* what errors show for an import path, if not it */
};

/* Fills an empty model from the listed files and what they need of their imports, checks it and
 * gives it its C names. The model keeps nothing of the descriptors. */
void read_model(Model &model, const std::vector<const google::protobuf::FileDescriptor *> &listed,
                const ReadSettings &settings);

} // namespace devian

#endif
