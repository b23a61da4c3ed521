package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.text.PackedBytes;

/**
 * An element that is put together on the heap in the form of its slot, so that adding it
 * is one copy and needs no object. Parts that own memory are constructed after that copy.
 * One thread fills it, again for each element.
 */
public final class SlotImage {

	private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

	private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());

	private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class,
			ByteOrder.nativeOrder());

	private final byte[] slot;

	private final List<Part> parts = new ArrayList<>();

	public SlotImage(ElementType<?> type) {
		this.slot = new byte[type.byteSize()];
	}

	/** Tells whether a type is the one whose form {@link #putDecimal} writes. */
	public static boolean isDecimal(ElementType<?> type) {
		return type instanceof DecimalType;
	}

	/** Tells whether a type keeps a date as its day of the epoch. */
	public static boolean isDate(ElementType<?> type) {
		return type.equals(ElementTypes.of(LocalDate.class));
	}

	public void clear() {
		Arrays.fill(this.slot, (byte) 0);
		if (!this.parts.isEmpty()) {
			this.parts.clear();
		}
	}

	/** Puts a whole number, an ordinal or a floating-point number's bits. */
	public void putBits(int at, int bytes, long bits) {
		switch (bytes) {
			case Long.BYTES -> LONGS.set(this.slot, at, bits);
			case Integer.BYTES -> INTS.set(this.slot, at, (int) bits);
			case Short.BYTES -> SHORTS.set(this.slot, at, (short) bits);
			default -> this.slot[at] = (byte) bits;
		}
	}

	/** Puts a {@link BigDecimal} of up to 18 digits. */
	public void putDecimal(int at, long unscaled, int scale) {
		PackedBytes.put(this.slot, at, unscaled);
		PackedBytes.put(this.slot, at + Long.BYTES, DecimalType.tail(scale));
	}

	/**
	 * Puts a string, from an array with 16 bytes to read at that place. They must stay as
	 * they are until the element has been added.
	 */
	public void putUtf8(int at, byte[] source, int from, int length) {
		if (length <= PackedBytes.MAX_SHORT) {
			PackedBytes.put(this.slot, at, PackedBytes.wordOfShort(source, from, length, 0));
			PackedBytes.put(this.slot, at + Long.BYTES,
					PackedBytes.withLength(PackedBytes.wordOfShort(source, from, length, 1), length));
		}
		else {
			this.parts.add(new Part(ElementTypes.STRING, at, source, from, length));
		}
	}

	/** Puts any value, which its type will construct. */
	public void put(int at, ElementType<?> type, Object value) {
		this.parts.add(new Part(type, at, value, 0, -1));
	}

	/** Puts a component of the record at an offset. */
	public void putComponent(int record, RecordField<?> field, @Nullable Object value) {
		if (value != null) {
			put(record + (int) field.offset(), field.type(), value);
		}
		else {
			// A mark that is a whole byte falls on one that is still zero.
			this.slot[record + (int) field.nullBit().offset()] |= (byte) field.nullBit().mask();
		}
	}

	/** Does what {@link ElementType#construct} does. */
	public void constructAt(Store store, long at) {
		store.setBytes(at, this.slot, 0, this.slot.length);
		int done = 0;
		try {
			for (; done < this.parts.size(); done++) {
				this.parts.get(done).constructIn(store, at);
			}
		}
		catch (RuntimeException | Error ex) {
			this.parts.subList(0, done).reversed().forEach((part) -> part.type().destroy(store, at + part.offset()));
			throw ex;
		}
	}

	/** A value, or a range of bytes if the length is not negative. */
	private record Part(ElementType<?> type, int offset, Object value, int from, int length) {

		@SuppressWarnings("unchecked")
		void constructIn(Store store, long at) {
			if (this.length >= 0) {
				ElementTypes.STRING.constructBytes(store, at + this.offset, (byte[]) this.value, this.from,
						this.length);
			}
			else {
				((ElementType<Object>) this.type).construct(store, at + this.offset, this.value);
			}
		}

	}

}
