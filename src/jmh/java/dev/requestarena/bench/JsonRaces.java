package dev.requestarena.bench;

import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONArray;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.json.PmrJsonModule;

/**
 * A body of flat objects, parsed as a document and bound as records. Each run of ours is
 * a whole request.
 */
public final class JsonRaces {

	public static final JsonMapper MAPPER = JsonMapper.builder().addModule(new PmrJsonModule()).build();

	private static final ObjectReader DOCUMENT = MAPPER.readerFor(PmrJson.class);

	private static final ObjectReader VECTOR = MAPPER.readerFor(new TypeReference<PmrVector<Order>>() {
	});

	private static final ObjectReader LIST = MAPPER.readerFor(new TypeReference<List<Order>>() {
	});

	public static final List<Integer> SIZES = List.of(1 << 10, 1 << 20, 10 << 20);

	private JsonRaces() {
	}

	public static String title(int bytes) {
		return "JSON of " + ((bytes < 1 << 20) ? (bytes >> 10) + " KB" : (bytes >> 20) + " MB");
	}

	static List<Race> all() {
		List<Race> races = new ArrayList<>();
		for (int size : SIZES) {
			List<byte[]> bodies = IntStream.range(0, (size < 1 << 20) ? 200 : 1)
				.mapToObj((seed) -> body(size, seed))
				.toList();
			IntToLongFunction document = (set) -> document(bodies.get(set));
			IntToLongFunction vector = (set) -> vector(bodies.get(set));
			races.add(new Race(title(size), "`PmrJson`: `readTree`", bodies.size(), document,
					(set) -> tree(bodies.get(set))));
			races.add(new Race(title(size), "`PmrJson`: fastjson2's tree", bodies.size(), document,
					(set) -> fastTree(bodies.get(set))));
			races.add(new Race(title(size), "`PmrVector`: `List`", bodies.size(), vector,
					(set) -> checksum(LIST.readValue(new ByteArrayInputStream(bodies.get(set))))));
			races.add(new Race(title(size), "`PmrVector`: fastjson2's list", bodies.size(), vector,
					(set) -> checksum(JSON.parseArray(bodies.get(set), Order.class))));
			checkWhole(bodies.getFirst());
		}
		return races;
	}

	/** The timed runs compare only a sample. */
	private static void checkWhole(byte[] body) {
		try (var _ = new Request()) {
			Results.checkEqual("The document", MAPPER.readTree(body),
					MAPPER.readTree(DOCUMENT.readValue(body).toString()));
			Results.checkEqual("The vector", LIST.readValue(body), VECTOR.readValue(body));
			Results.checkEqual("fastjson2's list", LIST.readValue(body), JSON.parseArray(body, Order.class));
		}
	}

	public static byte[] body(int bytes, long seed) {
		Random random = new Random(seed);
		StringJoiner text = new StringJoiner(",", "[", "]");
		while (text.length() < bytes) {
			text.add(MAPPER
				.writeValueAsString(new Order(random.nextInt(10_000_000), "customer-" + random.nextInt(50_000),
						List.of("lamp", "standing desk", "chair", "cable, 2 m").get(random.nextInt(4)),
						random.nextInt(1, 20), BigDecimal.valueOf(random.nextInt(100_000), 2),
						LocalDate.ofEpochDay(random.nextInt(19_000, 20_000)))));
		}
		return text.toString().getBytes(StandardCharsets.UTF_8);
	}

	/** Returns what the arena holds for a body, for each of its bytes. */
	public static double heldFor(byte[] body, boolean document) {
		try (Request request = new Request()) {
			(document ? DOCUMENT : VECTOR).readValue(body);
			return (double) request.allocator().resource().statistics().usedBytes() / body.length;
		}
	}

	private static long document(byte[] body) {
		try (var _ = new Request()) {
			PmrJson orders = DOCUMENT.readValue(new ByteArrayInputStream(body));
			return orders.size() + orders.path(orders.size() - 1).path("id").asLong();
		}
	}

	private static long tree(byte[] body) {
		JsonNode orders = MAPPER.readTree(new ByteArrayInputStream(body));
		return orders.size() + orders.path(orders.size() - 1).path("id").asLong();
	}

	private static long fastTree(byte[] body) {
		JSONArray orders = JSON.parseArray(body);
		return orders.size() + orders.getJSONObject(orders.size() - 1).getLongValue("id");
	}

	private static long vector(byte[] body) {
		try (var _ = new Request()) {
			return checksum(VECTOR.readValue(new ByteArrayInputStream(body)));
		}
	}

	private static long checksum(List<Order> orders) {
		return orders.size() + orders.getLast().id();
	}

	public record Order(long id, String customer, String product, int quantity, BigDecimal price, LocalDate day) {
	}

}
