package dev.requestarena.json.internal.scan;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.json.PmrJsonModule;

/** For Jazzer: whatever the bytes, the lane ends as Jackson does. */
public final class LaneFuzzTarget {

	private static final JsonMapper MAPPER = JsonMapper.builder()
		.addModule(new PmrJsonModule())
		.disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
		.build();

	static final List<ObjectReader> READERS = List.of(MAPPER.readerFor(PmrJson.class),
			MAPPER.readerFor(new TypeReference<PmrVector<Row>>() {
			}), MAPPER.readerFor(new TypeReference<PmrVector<Optional<Row>>>() {
			}));

	/** What the input follows, so that the fuzzer need not find the names and forms. */
	private static final List<String> STARTS = Arrays.stream("""
			[
			[{"id":
			[{"count":
			[{"text":"
			[{"real":
			[{"share":
			[{"price":
			[{"flags":[
			[{"day":"2024-02-
			[{"day":"
			[{"at":"2024-02-29T23:
			[{"zoned":"2024-02-29T23:59:59
			[{"key":"01234567-89ab-cdef-0123-456789ab
			[{"weekday":"MON
			[{"part":{"
			[{"tags":{"
			[{"unknown":""".split("\n", -1)).toList();

	private LaneFuzzTarget() {
	}

	/** The first bytes choose a start, an end and a pause. */
	public static void fuzzerTestOneInput(byte[] input) {
		if (input.length < 3) {
			return;
		}
		String start = STARTS.get((input[0] & 0xFF) % STARTS.size());
		String end = List.of("", "},{}]", "\"},{}]", "}},{}]").get(input[1] & 3);
		// Jackson takes a name that starts with this byte for one that it has seen
		// before.
		String middle = new String(input, 3, input.length - 3, StandardCharsets.ISO_8859_1).replace("\"\u00ff",
				"\"\u00fe");
		byte[] json = (start + middle + end).getBytes(StandardCharsets.ISO_8859_1);
		int[] pauses = (input[2] < 0) ? new int[0] : new int[] { input[2] };
		READERS.forEach((reader) -> BothWays.check(reader, json, pauses));
	}

	record Row(long id, Integer count, String text, double real, Float share, BigDecimal price, List<Boolean> flags,
			LocalDate day, Instant at, OffsetDateTime zoned, UUID key, DayOfWeek weekday, Part part,
			Map<String, String> tags) {
	}

	record Part(short a, String b) {
	}

}
