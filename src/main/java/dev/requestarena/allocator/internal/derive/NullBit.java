package dev.requestarena.allocator.internal.derive;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;

/**
 * The bit that says that a value is {@code null}.
 *
 * @param offset where its byte lies
 * @param mask the bit in that byte, or 0 where the value cannot be {@code null}
 * @param inValue whether it is one that every value of the type leaves clear
 */
public record NullBit(long offset, int mask, boolean inValue) {

	static final NullBit NONE = new NullBit(0, 0, true);

	/** Returns a bit of a map that lies apart from the values. */
	static NullBit inMap(long mapOffset, int index) {
		return new NullBit(mapOffset + index / Byte.SIZE, 1 << (index % Byte.SIZE), false);
	}

	/** Returns a bit of a slot that no value of the type sets, if there is one. */
	static @Nullable NullBit spareIn(ElementType<?> type, long slotOffset) {
		if (type instanceof MappedType<?, ?> mapped) {
			return spareIn(mapped.stored(), slotOffset);
		}
		if (type instanceof BinaryType || type instanceof DecimalType) {
			// The last byte is a length of up to 15, or has only its top bit set.
			return new NullBit(slotOffset + type.byteSize() - 1, 0x40, true);
		}
		boolean unsignedByte = type instanceof IntegralType && type.byteSize() == 1 && type.javaType() != Byte.class;
		return unsignedByte ? new NullBit(slotOffset, 0x80, true) : null;
	}

	boolean isSet(Store store, long at) {
		return this.mask != 0 && (store.getByte(at + this.offset) & this.mask) != 0;
	}

	void set(Store store, long at) {
		store.setByte(at + this.offset,
				(byte) (this.inValue ? this.mask : store.getByte(at + this.offset) | this.mask));
	}

	/** Goes with writing a value. */
	void clear(Store store, long at) {
		if (!this.inValue) {
			store.setByte(at + this.offset, (byte) (store.getByte(at + this.offset) & ~this.mask));
		}
	}

}
