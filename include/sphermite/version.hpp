// The release of these headers. The build reads its version from here.
#pragma once

#define SPHERMITE_VERSION_MAJOR 0
#define SPHERMITE_VERSION_MINOR 2
#define SPHERMITE_VERSION_PATCH 0

/// One number to compare with: 1.2.3 is 10203.
#define SPHERMITE_VERSION                                                                                    \
    (10000 * SPHERMITE_VERSION_MAJOR + 100 * SPHERMITE_VERSION_MINOR + SPHERMITE_VERSION_PATCH)
