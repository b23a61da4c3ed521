package dev.requestarena.json.internal.scan;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/** An enum, by the strings for which Jackson was seen to give each constant. */
final class EnumReader implements ValueReader {

	private final NameTable names;

	private final List<Enum<?>> constants;

	EnumReader(Map<String, Enum<?>> byName) {
		this.names = new NameTable(List.copyOf(byName.keySet()));
		this.constants = List.copyOf(byName.values());
	}

	@Override
	public @Nullable Object read(JsonScanner in, int position) {
		int place = this.names.find(in, position, 0);
		return (place != NameTable.UNKNOWN) ? this.constants.get(place) : ValueReader.miss(in);
	}

}
