# The fuzzer, which run.sh builds by reading this after the Makefile.

# Tracing comparisons halves the speed, and mutator.c does its job.
# model/base/arena.c poisons its blocks only if it sees the macro that GCC defines.
FUZZ_FLAGS := -O1 -gline-tables-only -fsanitize=address,undefined,fuzzer-no-link \
	-fno-sanitize-coverage=trace-cmp -fno-sanitize-recover=all -D__SANITIZE_ADDRESS__
FUZZ_SOURCES := $(wildcard tests/fuzz/*.c)
FUZZED := $(patsubst %.c,build/fuzz/%.o,$(LIBRARY) $(GENERATED) $(FUZZ_SOURCES))

build/fuzz/fuzzer: $(FUZZED)
	clang -fsanitize=address,undefined,fuzzer -o $@ $^ $(LIBRARIES)

build/fuzz/%.o: %.c tests/fuzz/fuzz.mk
	@mkdir -p $(@D)
	clang $(COMPILE) $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

-include $(FUZZED:.o=.d)
