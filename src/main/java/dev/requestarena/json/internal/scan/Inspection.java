package dev.requestarena.json.internal.scan;

import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.NullValueProvider;

/**
 * Finds out what one of Jackson's deserializers does. By then annotations, mix-ins and
 * modules have all had their say, so none of them needs to be understood.
 */
final class Inspection {

	private Inspection() {
	}

	/** Reads a field that Jackson shows only to subclasses. */
	static @Nullable Object field(Object owner, String name) {
		for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
			Field field = Arrays.stream(type.getDeclaredFields())
				.filter((each) -> each.getName().equals(name))
				.findAny()
				.orElse(null);
			try {
				if (field != null && field.trySetAccessible()) {
					return field.get(owner);
				}
			}
			catch (IllegalAccessException ex) {
				break;
			}
		}
		throw new NotPlainException("this Jackson's " + owner.getClass().getSimpleName() + " does not show " + name);
	}

	/** Fails for a reason unless each of some fields is null. */
	static void requireUnset(Object owner, String reason, String... names) {
		for (String name : names) {
			NotPlainException.unless(field(owner, name) == null, reason);
		}
	}

	/** Returns what Jackson gives, or {@link ValueReader#UNDECIDED} if it refuses. */
	static @Nullable Object answer(Supplier<@Nullable Object> question) {
		try {
			return question.get();
		}
		catch (JacksonException ex) {
			return ValueReader.UNDECIDED;
		}
	}

	/** A provider of its own may skip a null, or make something new for each. */
	static @Nullable Object valueOfNull(@Nullable Object provider, ValueDeserializer<?> deserializer,
			DeserializationContext context) {
		return (provider instanceof NullValueProvider own && own.getClass() == deserializer.getClass())
				? answer(() -> own.getNullValue(context)) : ValueReader.UNDECIDED;
	}

	static @Nullable Object valueOf(String json, ValueDeserializer<?> deserializer, DeserializationContext context) {
		try (JsonParser parser = context.createParser(json)) {
			return answer(() -> {
				parser.nextToken();
				return deserializer.deserialize(parser, context);
			});
		}
	}

	static boolean readAlike(String json, ValueReader reader, ValueDeserializer<?> deserializer,
			DeserializationContext context) {
		byte[] bytes = (json + " ".repeat(2 * JsonScanner.SLACK)).getBytes(StandardCharsets.UTF_8);
		JsonScanner in = new JsonScanner();
		in.begin(bytes, bytes.length - JsonScanner.SLACK, 0);
		Object ours = reader.read(in, 0);
		return ours != null && ours.equals(valueOf(json, deserializer, context));
	}

}
