# SPDX-License-Identifier: BSD-3-Clause
# The release archive, and the packages that are made from it.
.PHONY: dist dist-sources distcheck deb rpm
DIST = bloompw-$(VERSION)
ARCHIVE = $(B)/$(DIST).tar.gz
DIST_FILES = .ci .clang-format .clang-tidy CONTRIBUTING COPYING LICENSES Makefile NEWS README README.md SECURITY.md bench bootstrap \
	completion config.mk.in configure.ac configure data debian docs examples man outside.mk.in packaging pam.d po \
	scripts selinux src systemd tests
SOURCE_DATE_EPOCH ?= $(shell date -d "$$(sed -n 's/^ -- .*>  //p' debian/changelog | head -n 1)" +%s)
ON_ITS_OWN = env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL
unpack = rm -rf $(1) && mkdir $(1) && tar -xzf $(ARCHIVE) -C $(1)

dist: $(ARCHIVE)

# Names, order, owners, modes and times are all fixed, so the same tree gives the same bytes. An
# archive that has them already keeps its time, so that what was made of it need not be made again.
$(ARCHIVE): configure $(DATA) $(CATALOGUES) FORCE
	rm -rf $(B)/dist
	mkdir -p $(B)/dist/$(DIST)/data/built
	tar -c --exclude=__pycache__ --exclude=data/built $(DIST_FILES) | tar -x -C $(B)/dist/$(DIST)
	cp -R $(DATA) $(B)/locale $(B)/dist/$(DIST)/data/built
	tar -cf $(B)/dist/$(DIST).tar -C $(B)/dist --format=ustar --sort=name --owner=0 --group=0 \
		--numeric-owner --mode=u+rw,go=rX,a-s --mtime=@$(SOURCE_DATE_EPOCH) $(DIST)
	gzip -n $(B)/dist/$(DIST).tar
	cmp -s $(B)/dist/$(DIST).tar.gz $@ || mv $(B)/dist/$(DIST).tar.gz $@
	rm -rf $(B)/dist

# The data's licence requires that this is offered wherever the archive is.
dist-sources: $(B)/data-sources
	rm -rf $(B)/$(DIST)-data-sources
	scripts/fetch-data-sources $< $(B)/$(DIST)-data-sources
	tar -cf $(B)/$(DIST)-data-sources.tar -C $(B) --sort=name --owner=0 --group=0 --numeric-owner \
		--mtime=@$(SOURCE_DATE_EPOCH) --remove-files $(DIST)-data-sources

distcheck: dist
	$(ON_ITS_OWN) packaging/distcheck $(ARCHIVE)

deb: dist
	rm -f $(B)/*.deb
	$(call unpack,$(B)/deb)
	cd $(B)/deb/$(DIST) && $(ON_ITS_OWN) DEB_BUILD_OPTIONS="nocheck noautodbgsym $$DEB_BUILD_OPTIONS" \
		dpkg-buildpackage -Pnocheck,pkg.bloompw.readydata -b -us -uc
	cp $(B)/deb/*.deb $(B)/

# --nodeps lets Debian's rpm build it too, whose database knows of no package.
rpm: dist
	rm -rf $(B)/rpm
	$(ON_ITS_OWN) rpmbuild -bb --nodeps --define '_topdir $(abspath $(B))/rpm' \
		--define '_sourcedir $(abspath $(B))' packaging/bloompw.spec
