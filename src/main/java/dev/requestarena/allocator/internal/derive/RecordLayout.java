package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;

/**
 * Where a record's components lie: side by side, the most aligned first, and then a map
 * of the {@code null}s that have no mark to spare in their own slots. A bare layout has
 * no map, and reads nothing from its padding.
 *
 * @param spare the marks that are left for the records around this one
 */
record RecordLayout(List<RecordField<?>> fields, List<NullBit> spare, int bytes, int alignment) {

	static RecordLayout of(Members members, List<ElementType<?>> types, boolean bare) {
		Class<?> type = members.type();
		int valueBytes = types.stream().mapToInt(ElementType::byteSize).sum();
		int mapBits = 0;
		List<RecordField<?>> fields = new ArrayList<>();
		List<NullBit> spare = new ArrayList<>();
		for (Field component : members.fields()) {
			String name = type.getSimpleName() + "." + component.getName();
			ElementType<?> stored = types.get(fields.size());
			checkFits(name, component.getType(), stored);
			long offset = offsetOf(fields.size(), types);
			List<NullBit> marks = NullBit.spareIn(stored)
				.stream()
				.filter((mark) -> mark.inValue() || !bare)
				.map((mark) -> mark.movedBy(offset))
				.toList();
			NullBit bit = (component.getType().isPrimitive() || type == Pair.class) ? NullBit.NONE : !marks.isEmpty()
					? marks.getFirst() : bare ? NullBit.NO_ROOM : NullBit.inMap(valueBytes, mapBits++);
			// Of a component that is null, only the byte with its mark has been written.
			marks.stream()
				.filter((mark) -> bit.mask() == 0 || (mark.offset() == bit.offset() && !mark.equals(bit)))
				.forEach(spare::add);
			fields.add(new RecordField<>(name, stored, offset, bit));
		}
		int alignment = types.stream().mapToInt(ElementType::byteAlignment).max().orElse(1);
		// Padding would make a bit of the map cost a word, and a store needs none up to
		// that size.
		if (alignment <= Long.BYTES && mapBits > Math.floorMod(-valueBytes, alignment) * Byte.SIZE) {
			alignment = 1;
		}
		int bytes = Math.ceilDiv(Math.max(valueBytes + Math.ceilDiv(mapBits, Byte.SIZE), 1), alignment) * alignment;
		while (mapBits < (bytes - valueBytes) * Byte.SIZE) {
			spare.add(NullBit.inMap(valueBytes, mapBits++));
		}
		return new RecordLayout(List.copyOf(fields), List.copyOf(spare), bytes, alignment);
	}

	private static void checkFits(String name, Class<?> declared, ElementType<?> stored) {
		if (declared.isPrimitive() ? !stored.equals(ElementTypes.of(declared))
				: !declared.isAssignableFrom(stored.javaType())) {
			throw new IllegalArgumentException(name + " is a " + declared.getSimpleName() + ", not a " + stored);
		}
	}

	private static long offsetOf(int index, List<ElementType<?>> types) {
		long offset = 0;
		for (int i = 0; i < types.size(); i++) {
			int order = types.get(i).byteAlignment() - types.get(index).byteAlignment();
			if (order > 0 || (order == 0 && i < index)) {
				offset += types.get(i).byteSize();
			}
		}
		return offset;
	}

}
