// `Half` is among the types that every part of the library shares.
#pragma once

#include <sphermite/types.hpp>
