package dev.requestarena.container;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;

import static dev.requestarena.allocator.ElementTypes.STRING;

/**
 * A user's element type: a string in a block of its own, behind a slot of any size. Wide
 * slots make a few elements fill several pages. It counts the live elements.
 */
final class CountedType extends ElementType<String> {

	int live;

	CountedType(int slotBytes) {
		super(String.class, slotBytes, Long.BYTES);
	}

	@Override
	public void construct(Store store, long at, String value) {
		long block = store.allocate(STRING.byteSize());
		try {
			STRING.construct(store, block, value);
		}
		catch (RuntimeException ex) {
			store.free(block, STRING.byteSize());
			throw ex;
		}
		store.setLong(at, block);
		this.live++;
	}

	@Override
	public String read(Store store, long at) {
		return STRING.read(store, store.getLong(at));
	}

	@Override
	public void destroy(Store store, long at) {
		STRING.destroy(store, store.getLong(at));
		store.free(store.getLong(at), STRING.byteSize());
		store.setLong(at, 0);
		this.live--;
	}

}
