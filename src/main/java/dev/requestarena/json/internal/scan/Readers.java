package dev.requestarena.json.internal.scan;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.JsonStringEncoder;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.jdk.CollectionDeserializer;
import tools.jackson.databind.deser.jdk.EnumDeserializer;
import tools.jackson.databind.deser.jdk.MapDeserializer;
import tools.jackson.databind.deser.jdk.StringCollectionDeserializer;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.deser.std.ContainerDeserializerBase;
import tools.jackson.databind.ext.javatime.deser.InstantDeserializer;
import tools.jackson.databind.ext.javatime.deser.LocalDateDeserializer;
import tools.jackson.databind.ext.javatime.deser.LocalDateTimeDeserializer;
import tools.jackson.databind.ext.jdk8.Jdk8OptionalDeserializer;
import tools.jackson.databind.util.CompactStringObjectMap;

import static dev.requestarena.json.internal.scan.Inspection.field;
import static dev.requestarena.json.internal.scan.Inspection.requireUnset;
import static dev.requestarena.json.internal.scan.NotPlainException.unless;

/**
 * Makes the reader that does what a deserializer does, or throws
 * {@link NotPlainException}. A subclass of Jackson's is never taken for its parent.
 */
final class Readers {

	static final String POLYMORPHIC = "it has type ids";

	private static final Map<Class<?>, Supplier<Collection<@Nullable Object>>> COLLECTIONS = Map.of(ArrayList.class,
			ArrayList::new, HashSet.class, HashSet::new, LinkedHashSet.class, LinkedHashSet::new);

	/** The deserializers of times, with their formats as they come. */
	private static final List<ValueDeserializer<?>> TIMES = List.of(LocalDateDeserializer.INSTANCE,
			LocalDateTimeDeserializer.INSTANCE, InstantDeserializer.INSTANT, InstantDeserializer.OFFSET_DATE_TIME);

	final DeserializationContext context;

	private final IdentityHashMap<ValueDeserializer<?>, ValueReader> objects = new IdentityHashMap<>();

	Readers(DeserializationContext context) {
		this.context = context;
	}

	ValueReader of(ValueDeserializer<?> deserializer) {
		Class<?> kind = deserializer.getClass();
		if (kind == BeanDeserializer.class) {
			return ofObject((BeanDeserializer) deserializer);
		}
		if (kind == CollectionDeserializer.class || kind == StringCollectionDeserializer.class) {
			return ofCollection((ContainerDeserializerBase<?>) deserializer);
		}
		if (kind == MapDeserializer.class) {
			return ofMap((MapDeserializer) deserializer);
		}
		if (kind == Jdk8OptionalDeserializer.class) {
			requireUnset(deserializer, POLYMORPHIC, "_valueTypeDeserializer");
			requireUnset(deserializer, "it has a creator of its own", "_valueInstantiator");
			return Wrappers.optional(of(contentOf(deserializer)));
		}
		return (kind == EnumDeserializer.class) ? ofEnum(deserializer) : ofScalar(deserializer);
	}

	private ValueReader ofObject(BeanDeserializer deserializer) {
		ValueReader reader = this.objects.get(deserializer);
		if (reader == null) {
			Wrappers.Recursion recursion = new Wrappers.Recursion();
			this.objects.put(deserializer, recursion);
			reader = new ObjectBinding(deserializer, this).reader();
			recursion.target = reader;
			this.objects.put(deserializer, reader);
		}
		return reader;
	}

	/** A collection of strings has none of its own where Jackson's would do. */
	static ValueDeserializer<?> contentOf(ValueDeserializer<?> wrapper) {
		ValueDeserializer<?> content = (ValueDeserializer<?>) field(wrapper, "_valueDeserializer");
		unless(content != null || wrapper instanceof StringCollectionDeserializer, "its content is not resolved");
		return (content != null) ? content : StringDeserializer.instance;
	}

	/** Returns the class that Jackson makes with no arguments. */
	private Class<?> madeBy(ContainerDeserializerBase<?> deserializer) {
		requireUnset(deserializer, "it has a creator of its own", "_delegateDeserializer");
		ValueInstantiator maker = deserializer.getValueInstantiator();
		unless(maker.getClass().getName().startsWith("tools.jackson.databind.") && maker.canCreateUsingDefault()
				&& !maker.canCreateFromObjectWith(), "it has a creator of its own");
		if (!(deserializer instanceof StringCollectionDeserializer)) {
			requireUnset(deserializer, POLYMORPHIC, "_valueTypeDeserializer");
		}
		return maker.createUsingDefault(this.context).getClass();
	}

	@Nullable Object contentOfNull(ContainerDeserializerBase<?> deserializer) {
		return Inspection.valueOfNull(field(deserializer, "_nullProvider"), contentOf(deserializer), this.context);
	}

	private ValueReader ofCollection(ContainerDeserializerBase<?> deserializer) {
		Class<?> made = madeBy(deserializer);
		Supplier<Collection<@Nullable Object>> maker = COLLECTIONS.get(made);
		if (maker == null) {
			throw new NotPlainException("it is a " + made.getSimpleName());
		}
		return Wrappers.collection(maker, of(contentOf(deserializer)), contentOfNull(deserializer));
	}

	private ValueReader ofMap(MapDeserializer deserializer) {
		Class<?> made = madeBy(deserializer);
		unless(made == LinkedHashMap.class, "it is a " + made.getSimpleName());
		unless(Boolean.TRUE.equals(field(deserializer, "_standardStringKey")), "its keys are not plain strings");
		requireUnset(deserializer, "it ignores some keys", "_inclusionChecker");
		return Wrappers.map(of(contentOf(deserializer)), contentOfNull(deserializer));
	}

	private ValueReader ofEnum(ValueDeserializer<?> deserializer) {
		Set<String> names = new LinkedHashSet<>();
		Stream.of("_lookupByName", "_lookupByToString", "_lookupByEnumNaming")
			.map((name) -> field(deserializer, name))
			.filter(CompactStringObjectMap.class::isInstance)
			.forEach((lookup) -> names.addAll(((CompactStringObjectMap) lookup).keys()));
		Map<String, Enum<?>> constants = new LinkedHashMap<>();
		for (String name : names) {
			String json = '"' + new String(JsonStringEncoder.getInstance().quoteAsCharArray(name)) + '"';
			if (Inspection.valueOf(json, deserializer, this.context) instanceof Enum<?> constant) {
				constants.put(name, constant);
			}
		}
		unless(!constants.isEmpty(), "its constants are not read from strings");
		return new EnumReader(constants);
	}

	private ValueReader ofScalar(ValueDeserializer<?> deserializer) {
		List<Scalar> candidates = Stream.of(Scalar.values())
			.filter((scalar) -> scalar.deserializer == deserializer.getClass())
			.toList();
		unless(!candidates.isEmpty(), "it is read by " + deserializer.getClass().getName());
		for (ValueDeserializer<?> standard : TIMES) {
			if (standard.handledType() == deserializer.handledType()) {
				unless(Objects.equals(field(standard, "_formatter"), field(deserializer, "_formatter")),
						"it has a format of its own");
			}
		}
		if (deserializer instanceof InstantDeserializer<?>) {
			requireUnset(deserializer, "it has a format of its own", "_adjustToContextTZOverride");
		}
		return candidates.stream()
			.filter((scalar) -> suitsZone(scalar) && scalar.samples.stream()
				.allMatch((sample) -> Inspection.readAlike(sample, scalar, deserializer, this.context)))
			.findFirst()
			.orElseThrow(() -> new NotPlainException(
					"the lane does not read a " + deserializer.handledType().getSimpleName() + " as this mapper does"));
	}

	/** Samples cannot show this, since a zone's offset changes with the date. */
	private boolean suitsZone(Scalar scalar) {
		boolean moved = this.context.isEnabled(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE);
		return switch (scalar) {
			case WITH_OFFSET -> !moved;
			case IN_UTC -> moved && this.context.getTimeZone().toZoneId().normalized().equals(ZoneOffset.UTC);
			default -> true;
		};
	}

}
