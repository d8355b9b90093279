PROTO_PATH := $(shell pkg-config --variable=includedir devian)

app: ../app/main.c Store.g.c
	$(CC) $(CFLAGS) -I. -o $@ $^ $(shell pkg-config --cflags --libs devian)

# protoc finds protoc-gen-devian on PATH.
Store.g.c: ../app/shop.proto
	protoc -I ../app -I $(PROTO_PATH) --devian_out=domain=Store:. shop.proto
