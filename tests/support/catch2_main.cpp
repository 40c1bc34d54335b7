// Catch2 3 ships its main as a library, and 2 does not.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
