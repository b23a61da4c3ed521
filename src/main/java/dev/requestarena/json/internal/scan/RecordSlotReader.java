package dev.requestarena.json.internal.scan;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.derive.RecordField;
import dev.requestarena.allocator.internal.derive.RecordType;
import dev.requestarena.allocator.internal.derive.SlotImage;
import dev.requestarena.json.internal.scan.Members.Member;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/** A record whose constructor only assigns its fields, and so need not be called. */
final class RecordSlotReader extends SlotReader {

	private final Members members;

	private final RecordField<?>[] fields;

	private final int[] offsets;

	private final SlotReader[] readers;

	RecordSlotReader(CreatorReader creator, RecordType<?> type) {
		super(creator, type);
		this.members = creator.members;
		this.fields = Arrays.stream(type.javaType().getRecordComponents())
			.map((component) -> type.field(component.getName()))
			.toArray(RecordField<?>[]::new);
		this.offsets = Arrays.stream(this.fields).mapToInt((field) -> (int) field.offset()).toArray();
		this.readers = new SlotReader[this.fields.length];
		Arrays.setAll(this.readers, (i) -> SlotReader.of(creator.members.all[i].reader(), this.fields[i].type()));
	}

	/** Tells whether Jackson calls the canonical constructor, and that has no body. */
	static boolean fits(CreatorReader creator, RecordType<?> type) {
		Class<?> record = type.javaType();
		return record.isRecord() && type.isPlain() && creator.constructor.getDeclaringClass() == record
				&& Arrays.equals(creator.constructor.getParameterTypes(),
						Arrays.stream(record.getRecordComponents()).map(RecordComponent::getType).toArray());
	}

	@Override
	boolean isDirect() {
		return true;
	}

	@Override
	int read(JsonScanner in, int position, SlotImage image, int at) {
		Member[] all = this.members.all;
		long seen = 0;
		int number = this.members.seek(in, in.first(position, '{'), -1, seen);
		while (number >= 0) {
			int value = in.after;
			int end = (in.at(value) != 'n') ? this.readers[number].read(in, value, image, at + this.offsets[number])
					: put(number, all[number].ifNull(), image, at) ? in.nullAt(value) : MISS;
			seen |= 1L << number;
			number = this.members.seekAfter(in, end, number, seen);
		}
		if (number != JsonScanner.CLOSED) {
			return MISS;
		}
		for (long absent = this.members.without(seen); absent != 0; absent &= absent - 1) {
			number = Long.numberOfTrailingZeros(absent);
			if (!put(number, all[number].ifAbsent(), image, at)) {
				return MISS;
			}
		}
		return in.after;
	}

	private boolean put(int number, @Nullable Object value, SlotImage image, int at) {
		boolean possible = (value != null) ? ValueReader.isDecided(value) : this.fields[number].isNullable();
		if (possible) {
			image.putComponent(at, this.fields[number], value);
		}
		return possible;
	}

}
