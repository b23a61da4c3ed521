package dev.requestarena.bench;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONArray;
import com.alibaba.fastjson2.JSONObject;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.json.PmrJsonModule;

/**
 * Bodies that are parsed as documents and bound as elements, from a stream, through one
 * mapper. Each run of ours is a whole request.
 */
public final class JsonRaces {

	public static final JsonMapper MAPPER = JsonMapper.builder().addModule(new PmrJsonModule()).build();

	public static final List<Integer> SIZES = List.of(1 << 10, 1 << 20, 10 << 20);

	private static final ObjectReader DOCUMENT = MAPPER.readerFor(PmrJson.class);

	private static final Path EARTHQUAKES = Path.of("../shared/data/json/earthquakes.json");

	private JsonRaces() {
	}

	public static String title(int bytes) {
		return "JSON of " + ((bytes < 1 << 20) ? (bytes >> 10) + " KB" : (bytes >> 20) + " MB");
	}

	static List<Race> all() {
		List<Race> races = new ArrayList<>();
		ToLongFunction<List<Order>> lastOrder = (orders) -> orders.size() + orders.getLast().id();
		for (int size : SIZES) {
			List<byte[]> bodies = IntStream.range(0, (size < 1 << 20) ? 200 : 1)
				.mapToObj((seed) -> body(size, seed))
				.toList();
			races.addAll(documents(title(size), bodies, "id"));
			Race list = elements(title(size), bodies, Order.class, lastOrder);
			races.add(list);
			races.add(new Race(title(size), "`PmrVector`: fastjson2's list", bodies.size(), list.ours(),
					(set) -> lastOrder.applyAsLong(JSON.parseArray(bodies.get(set), Order.class))));
			Results.checkEqual("fastjson2's list", reader(List.class, Order.class).readValue(bodies.getFirst()),
					JSON.parseArray(bodies.getFirst(), Order.class));
		}
		List<byte[]> orders = List.of(body(1 << 20, 0));
		races.add(elements("Nested records, 1 MB", List.of(array(1 << 20, 0, JsonRaces::reading)), Reading.class,
				(readings) -> readings.size() + readings.getLast().hashCode()));
		races.add(elements("Beans, 1 MB", orders, OrderBean.class, (beans) -> beans.size() + beans.getLast().getId()));
		races.add(elements("Binding and writing back, 1 MB", orders, Order.class, JsonRaces::written));
		if (Files.exists(EARTHQUAKES)) {
			races.addAll(documents("`earthquakes.json`", List.of(bytesOf(EARTHQUAKES)), "features"));
		}
		return races;
	}

	private static ObjectReader reader(Class<?> container, Class<?> elements) {
		return MAPPER.readerFor(MAPPER.getTypeFactory().constructParametricType(container, elements));
	}

	/** The timed runs compare only a sample, so the whole is compared first. */
	private static <T> Race elements(String work, List<byte[]> bodies, Class<T> type, ToLongFunction<List<T>> use) {
		ObjectReader vector = reader(PmrVector.class, type);
		ObjectReader list = reader(List.class, type);
		try (var _ = new Request()) {
			Results.checkEqual(work, written(list.readValue(bodies.getFirst())),
					written(vector.readValue(bodies.getFirst())));
		}
		return new Race(work, "`PmrVector`: `List`", bodies.size(), (set) -> {
			try (var _ = new Request()) {
				return use.applyAsLong(vector.readValue(new ByteArrayInputStream(bodies.get(set))));
			}
		}, (set) -> use.applyAsLong(list.readValue(new ByteArrayInputStream(bodies.get(set)))));
	}

	/** The sample is a member of an array's last element, or the size of an object's. */
	private static List<Race> documents(String work, List<byte[]> bodies, String member) {
		try (var _ = new Request()) {
			Results.checkEqual(work, MAPPER.readTree(bodies.getFirst()),
					MAPPER.readTree(DOCUMENT.readValue(bodies.getFirst()).toString()));
		}
		IntToLongFunction ours = (set) -> {
			try (var _ = new Request()) {
				PmrJson root = DOCUMENT.readValue(new ByteArrayInputStream(bodies.get(set)));
				return root.isArray() ? root.size() + root.path(root.size() - 1).path(member).asLong()
						: root.path(member).size();
			}
		};
		return List.of(new Race(work, "`PmrJson`: `readTree`", bodies.size(), ours, (set) -> {
			JsonNode root = MAPPER.readTree(new ByteArrayInputStream(bodies.get(set)));
			return root.isArray() ? root.size() + root.path(root.size() - 1).path(member).asLong()
					: root.path(member).size();
		}), new Race(work, "`PmrJson`: fastjson2's tree", bodies.size(), ours, (set) -> {
			Object root = JSON.parse(bodies.get(set));
			return (root instanceof JSONArray all) ? all.size() + all.getJSONObject(all.size() - 1).getLongValue(member)
					: ((JSONObject) root).getJSONArray(member).size();
		}));
	}

	private static long written(List<?> elements) {
		CheckedOutputStream out = new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32C());
		MAPPER.writeValue(out, elements);
		return out.getChecksum().getValue();
	}

	private static byte[] bytesOf(Path file) {
		try {
			return Files.readAllBytes(file);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	public static byte[] body(int bytes, long seed) {
		return array(bytes, seed,
				(random) -> new Order(random.nextInt(10_000_000), "customer-" + random.nextInt(50_000),
						List.of("lamp", "standing desk", "chair", "cable, 2 m").get(random.nextInt(4)),
						random.nextInt(1, 20), BigDecimal.valueOf(random.nextInt(100_000), 2),
						LocalDate.ofEpochDay(random.nextInt(19_000, 20_000))));
	}

	private static Reading reading(Random random) {
		return new Reading(new UUID(random.nextLong(), random.nextLong()),
				Instant.ofEpochMilli(random.nextLong(1_600_000_000_000L, 1_800_000_000_000L)),
				new Place(random.nextInt(-90_000_000, 90_000_000) / 1e6,
						random.nextInt(-180_000_000, 180_000_000) / 1e6),
				random.nextGaussian(), random.ints(random.nextInt(5), 0, 100).mapToObj((tag) -> "tag-" + tag).toList());
	}

	private static byte[] array(int bytes, long seed, Function<Random, Object> element) {
		Random random = new Random(seed);
		StringJoiner text = new StringJoiner(",", "[", "]");
		while (text.length() < bytes) {
			text.add(MAPPER.writeValueAsString(element.apply(random)));
		}
		return text.toString().getBytes(StandardCharsets.UTF_8);
	}

	/** Returns what the arena holds for a body, for each of its bytes. */
	public static double heldFor(byte[] body, boolean document) {
		try (Request request = new Request()) {
			(document ? DOCUMENT : reader(PmrVector.class, Order.class)).readValue(body);
			return (double) request.allocator().resource().statistics().usedBytes() / body.length;
		}
	}

	public record Order(long id, String customer, String product, int quantity, BigDecimal price, LocalDate day) {
	}

	public record Reading(UUID sensor, Instant at, Place place, double value, List<String> tags) {
	}

	public record Place(double latitude, double longitude) {
	}

}
