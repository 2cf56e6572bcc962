# Tests, lint, sign-off and benchmarks.
.PHONY: test run-tests lint signoff formal mutants coverage fuzz compat bench format

SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))
TEST_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/unit/*.c tests/rtl/*.c))
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# Checks keep their models apart from the user's, and every variant of the build shares them.
CHECK_ENVIRONMENT := POLARFI_CACHE="$(CURDIR)/build/cache" JOBS=$(JOBS)
RUN_SCRIPTS = $(CHECK_ENVIRONMENT) tests/run.sh $(POLARFI)

# Criterion's macros are slow to optimize, and not written for the strict warnings.
$(SUPPORT_OBJECTS) $(TEST_OBJECTS): WARNINGS := -Wall -Wextra
$(TEST_OBJECTS): override CFLAGS += -O1

$(BUILD)/polarfi-tests: $(TEST_OBJECTS) $(SUPPORT_OBJECTS) $(PROGRAM_OBJECTS) $(STATIC_LIBRARY)
	$(call link,-lcriterion -lgsl -lgslcblas -lmpfr $(PROGRAM_LIBS))

run-tests: all $(BUILD)/polarfi-tests
	$(CHECK_ENVIRONMENT) $(BUILD)/polarfi-tests --jobs $(JOBS)
	$(RUN_SCRIPTS) tests/e2e/*.sh

test: ## Run the unit, RTL and end-to-end tests, then again under ASan and UBSan
	@$(DEPS) build verify plot synth test
	@+$(SUBMAKE) run-tests
	@+$(SUBMAKE) run-tests BUILD=$(BUILD)/sanitize CFLAGS="-O1 -g $(SANITIZE)"
