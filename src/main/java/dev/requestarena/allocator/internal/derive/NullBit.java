package dev.requestarena.allocator.internal.derive;

import java.util.List;
import java.util.stream.IntStream;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;

/**
 * The mark that says that a value is {@code null}.
 *
 * @param offset where its byte lies
 * @param mask the mark in that byte, or 0 where the value cannot be {@code null}
 * @param inValue whether it is a whole byte that no value of the type has, and not one
 * bit
 */
public record NullBit(long offset, int mask, boolean inValue) {

	static final NullBit NONE = new NullBit(0, 0, true);

	/** For a reference in a bare layout, where every byte pattern is a value. */
	static final NullBit NO_ROOM = new NullBit(-1, 0, true);

	/** Returns a bit of a map that lies apart from the values. */
	static NullBit inMap(long mapOffset, int index) {
		return new NullBit(mapOffset + index / Byte.SIZE, 1 << (index % Byte.SIZE), false);
	}

	/**
	 * Returns marks that no value of a type sets in its slot: one for the value itself,
	 * and the rest for the records around it.
	 */
	static List<NullBit> spareIn(ElementType<?> type) {
		return switch (type) {
			case MappedType<?, ?> mapped -> spareIn(mapped.stored());
			case RecordType<?> record -> record.layout().spare();
			// The last byte is a length of up to 15, or has only its top bit set.
			case BinaryType<?> _, DecimalType _ -> bytesFrom(0x40, type.byteSize() - 1);
			case IntegralType<?> _ when type.byteSize() == 1 && type.javaType() != Byte.class -> bytesFrom(0x80, 0);
			default -> List.of();
		};
	}

	private static List<NullBit> bytesFrom(int first, long offset) {
		return IntStream.range(first, first + Byte.SIZE).mapToObj((mark) -> new NullBit(offset, mark, true)).toList();
	}

	NullBit movedBy(long distance) {
		return new NullBit(this.offset + distance, this.mask, this.inValue);
	}

	boolean isSet(Store store, long at) {
		return this.mask != 0 && (store.getByte(at + this.offset) & (this.inValue ? 0xFF : this.mask)) == this.mask;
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
