include lib/cassette/model/local.mk
include lib/cassette/writer/local.mk
include lib/cassette/receiver/local.mk
include lib/cassette/audio/local.mk
