package dev.requestarena.allocator;

import java.util.function.Function;

/** The element type of a Java class that holds plain bytes. */
final class BytesType<T> extends BinaryType<T> {

	private final Function<byte[], T> wrapper;

	private final Function<T, byte[]> contents;

	BytesType(Class<T> type, Function<byte[], T> wrapper, Function<T, byte[]> contents) {
		super(type);

		this.wrapper = wrapper;
		this.contents = contents;
	}

	@Override
	T wrap(byte[] contents) {
		return this.wrapper.apply(contents);
	}

	@SuppressWarnings("unchecked")
	private byte[] unwrap(Object value) {
		return this.contents.apply((T) javaType().cast(value));
	}

	@Override
	void checkContents(byte[] bytes, int offset, int length) {
	}

	@Override
	int rank(int unsignedByte) {
		return unsignedByte;
	}

	@Override
	public void construct(Store store, long at, T value) {
		byte[] bytes = unwrap(value);
		write(store, at, bytes, 0, bytes.length);
	}

	@Override
	public long hash(Object value, long seed) {
		return javaType().isInstance(value) ? hashBytes(unwrap(value), 0, unwrap(value).length, seed) : seed;
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return javaType().isInstance(value) && matchesBytes(store, at, unwrap(value), 0, unwrap(value).length);
	}

	@Override
	public int compare(Store store, long at, T value) {
		byte[] bytes = unwrap(value);
		return compareBytes(store, at, bytes, 0, bytes.length);
	}

}
