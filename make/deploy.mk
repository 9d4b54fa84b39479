# make install       put the one binary in $(DESTDIR)$(PREFIX)/bin; `make uninstall` removes it
# make dist          pack the files that git tracks as build/splined-VERSION.tar.gz
# make dist-test     install from that tarball and from a clone, and run each elsewhere
# make image-test    build the container image with buildah, and run it; needs root
# make debian-test   follow the README on a fresh Debian 13, and test the service there; needs root
# make proxy-test    fail and restart replicas behind HAProxy, under load
# make metrics-test  have promtool check /metrics

.PHONY: install uninstall dist dist-test image-test debian-test proxy-test metrics-test

PREFIX ?= /usr/local
RELEASE := splined-$(VERSION)

install: $(BUILD)/splined
	install -D -m 755 $< '$(DESTDIR)$(PREFIX)/bin/splined'

uninstall:
	rm -f '$(DESTDIR)$(PREFIX)/bin/splined'

dist:
	@mkdir -p build
	@git ls-files -z >build/dist-files
	@tar --create --gzip --file build/$(RELEASE).tar.gz --owner 0 --group 0 \
	     --transform 's,^,$(RELEASE)/,' --null --files-from build/dist-files
	@echo build/$(RELEASE).tar.gz

dist-test: dist
	@scripts/need-packages $(BUILD_PACKAGES) curl
	+@tests/deploy/dist build/$(RELEASE).tar.gz

image-test:
	@scripts/need-packages buildah debootstrap curl
	@tests/deploy/image

debian-test:
	@scripts/need-packages debootstrap git curl
	@tests/deploy/debian

proxy-test: TOOLS := haproxy wrk openssl curl
metrics-test: TOOLS := prometheus curl
proxy-test metrics-test: %-test:
	@scripts/need-packages $(BUILD_PACKAGES) $(TOOLS)
	+@$(SUBMAKE) all
	@SPLINED=$(BUILD)/splined tests/deploy/$*
