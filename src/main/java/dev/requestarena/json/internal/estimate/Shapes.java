package dev.requestarena.json.internal.estimate;

import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.jsontype.NamedType;

import dev.requestarena.container.PmrContainer;
import dev.requestarena.json.PmrJson;

/** Works out the shape of one type from what a mapper knows of it. */
final class Shapes {

	private final DeserializationContext context;

	private final Map<JavaType, Shape> beans = new HashMap<>();

	Shapes(DeserializationContext context) {
		this.context = context;
	}

	Shape of(JavaType type) {
		Class<?> raw = type.getRawClass();
		if (raw.isPrimitive() || type.isEnumType() || raw == Boolean.class || raw == Byte.class) {
			return Shape.NOTHING;
		}
		if (PmrContainer.class.isAssignableFrom(raw) || raw == PmrJson.class) {
			return Shape.OFF_HEAP;
		}
		if (raw == Object.class || JsonNode.class.isAssignableFrom(raw)) {
			return (raw == Object.class) ? Shape.Untyped.PLAIN : Shape.Untyped.NODES;
		}
		if (type.isArrayType() || type.isCollectionLikeType()) {
			return new Shape.Elements(raw, type.isArrayType() ? ObjectSizes.widthOf(raw.componentType()) : 0,
					of(type.getContentType()));
		}
		if (type.isMapLikeType()) {
			return new Shape.Entries(raw,
					type.getKeyType().hasRawClass(String.class) || type.getKeyType().isJavaLangObject(),
					of(type.getContentType()));
		}
		if (type.isReferenceType()) {
			return new Shape.Wrapped(ObjectSizes.shallow(raw), of(type.getContentType()));
		}
		return raw.getName().startsWith("java.") ? ofJdkValue(raw) : ofBean(type);
	}

	private static Shape ofJdkValue(Class<?> type) {
		long own = ObjectSizes.shallow(type);
		long dateTime = ObjectSizes.shallow(LocalDateTime.class) + ObjectSizes.shallow(LocalDate.class)
				+ ObjectSizes.shallow(LocalTime.class);
		return switch (type.getSimpleName()) {
			case "String", "CharSequence" -> new Shape.Text(0);
			case "Integer", "Long", "Short" -> new Shape.Boxed(own);
			case "BigDecimal", "BigInteger" -> new Shape.Digits(type == BigDecimal.class);
			case "Double", "Float", "Character", "UUID", "Date", "OptionalInt", "OptionalLong", "OptionalDouble" ->
				new Shape.Fixed(own);
			case "LocalDateTime" -> new Shape.Fixed(dateTime);
			case "OffsetDateTime", "ZonedDateTime" -> new Shape.Fixed(own + dateTime);
			case "Currency", "Charset" -> Shape.NOTHING;
			case "Number", "Serializable", "Iterable", "Entry" -> Shape.Untyped.PLAIN;
			// These keep their parts as strings too.
			case "URI", "URL" -> new Shape.Text(own + 4 * ObjectSizes.string(16, true));
			default -> type.getPackageName().equals("java.time") ? new Shape.Fixed(own) : new Shape.Text(own);
		};
	}

	/**
	 * A type with subtypes counts as the largest of them, with the properties of all. A
	 * name that has several shapes counts as untyped.
	 */
	private Shape ofBean(JavaType type) {
		Shape known = this.beans.get(type);
		if (known != null) {
			return known;
		}
		Shape.Bean bean = new Shape.Bean();
		this.beans.put(type, bean);
		DeserializationConfig config = this.context.getConfig();
		List<JavaType> forms = new ArrayList<>(type.isAbstract() ? List.of() : List.of(type));
		for (NamedType subtype : config.getSubtypeResolver()
			.collectAndResolveSubtypesByTypeId(config, this.context.introspectClassAnnotations(type))) {
			if (subtype.getType() != type.getRawClass() && !Modifier.isAbstract(subtype.getType().getModifiers())) {
				forms.add(this.context.constructType(subtype.getType()));
				bean.hasSubtypes = true;
			}
		}
		bean.keepsOthers = forms.isEmpty();
		forms.forEach((form) -> describe(form, bean));
		return bean;
	}

	private void describe(JavaType type, Shape.Bean bean) {
		bean.bytes = Math.max(bean.bytes, ObjectSizes.constructed(type.getRawClass()));
		ValueDeserializer<?> deserializer = this.context.findNonContextualValueDeserializer(type);
		if (!(deserializer instanceof BeanDeserializerBase properties)
				|| properties.getValueInstantiator().canCreateUsingDelegate()) {
			bean.keepsOthers = true;
			return;
		}
		BeanDescription description = this.context.introspectBeanDescription(type);
		bean.keepsOthers |= description.findAnySetterAccessor() != null || properties.isCaseInsensitive()
				|| hasLooseProperties(description);
		Consumer<SettableBeanProperty> enter = (property) -> {
			Shape shape = of(property.getType());
			bean.properties.merge(property.getName(), shape, Shapes::either);
			property.findAliases(this.context.getConfig())
				.forEach((alias) -> bean.properties.merge(alias.getSimpleName(), shape, Shapes::either));
		};
		properties.properties().forEachRemaining(enter);
		properties.creatorProperties().forEachRemaining(enter);
	}

	private static Shape either(Shape one, Shape other) {
		return one.equals(other) ? one : Shape.Untyped.PLAIN;
	}

	/** Tells whether some property takes members that do not have its name. */
	private boolean hasLooseProperties(BeanDescription description) {
		DeserializationConfig config = this.context.getConfig();
		AnnotationIntrospector annotations = this.context.getAnnotationIntrospector();
		return description.findProperties()
			.stream()
			.map(BeanPropertyDefinition::getPrimaryMember)
			.filter(Objects::nonNull)
			.anyMatch((member) -> annotations.findUnwrappingNameTransformer(config, member) != null
					|| Boolean.TRUE.equals(annotations.hasAnySetter(config, member)));
	}

}
