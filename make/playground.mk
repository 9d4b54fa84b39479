# Embeds the playground and the OpenAPI document in the binary.

PAGE := server/playground/page
ASSET_FILES := api/openapi.json $(sort $(shell find $(PAGE) -name '*.html' -o -name '*.css' -o -name '*.js' -o -name '*.svg'))

# The folders are listed so that removing a file also counts as a change.
$(BUILD)/assets.c: server/playground/embed.sh $(ASSET_FILES) $(shell find $(PAGE) -type d)
	@mkdir -p $(@D)
	@echo "EMBED $(PAGE)"
	@sh $< $(ASSET_FILES) >$@

$(BUILD)/assets.o: $(BUILD)/assets.c server/playground/assets.h
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/splined $(BUILD)/libservice.a: $(BUILD)/assets.o
