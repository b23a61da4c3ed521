package dev.requestarena.json.internal.binding;

import java.util.LinkedHashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.SettableAnyProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.ValueInstantiators;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.AnnotationMap;

import dev.requestarena.container.PmrContainer;
import dev.requestarena.container.internal.core.NestedType;

/**
 * Lets a container be the field or the parameter with {@code @JsonAnySetter}, for which
 * Jackson can make only the JDK's maps.
 */
public final class AnySetters extends ValueDeserializerModifier implements ValueInstantiators {

	private static final long serialVersionUID = 1L;

	private final transient ArenaDeserializers types;

	public AnySetters(ArenaDeserializers types) {
		this.types = types;
	}

	@Override
	public BeanDeserializerBuilder updateBuilder(DeserializationConfig config, BeanDescription.Supplier description,
			BeanDeserializerBuilder builder) {
		SettableAnyProperty jacksons = builder.getAnySetter();
		if (jacksons != null && jacksons.isFieldType()
				&& jacksons.getProperty().getType().isTypeOrSubTypeOf(PmrContainer.class)) {
			builder.setAnySetter(null);
			builder.setAnySetter(new ForField(jacksons, this.types.typeOf(jacksons.getProperty().getType())));
		}
		return builder;
	}

	@Override
	public @Nullable ValueInstantiator findValueInstantiator(DeserializationConfig config,
			BeanDescription.Supplier description) {
		return null;
	}

	@Override
	public ValueInstantiator modifyValueInstantiator(DeserializationConfig config, BeanDescription.Supplier description,
			ValueInstantiator jacksons) {
		SettableBeanProperty[] parameters = jacksons.getFromObjectArguments(config);
		for (int i = 0; parameters != null && i < parameters.length; i++) {
			if (parameters[i].getMember() instanceof AnnotatedParameter member && member.getType().isMapLikeType()
					&& member.getType().isTypeOrSubTypeOf(PmrContainer.class)
					&& Boolean.TRUE.equals(config.getAnnotationIntrospector().hasAnySetter(config, member))) {
				SettableBeanProperty[] declared = parameters.clone();
				declared[i] = onHeap(parameters[i], member, config, description);
				return new ForParameter(jacksons, declared, i, this.types.typeOf(member.getType()));
			}
		}
		return jacksons;
	}

	private static SettableBeanProperty onHeap(SettableBeanProperty property, AnnotatedParameter member,
			DeserializationConfig config, BeanDescription.Supplier description) {
		JavaType type = config.getTypeFactory()
			.constructMapType(LinkedHashMap.class, member.getType().getKeyType(), member.getType().getContentType());
		AnnotatedParameter twin = new AnnotatedParameter(member.getOwner(), type, description.getClassInfo(),
				AnnotationMap.of(member.annotations().toList()), member.getIndex());
		return CreatorProperty.construct(property.getFullName(), type, property.getWrapperName(), null,
				description.getClassAnnotations(), twin, member.getIndex(), null, property.getMetadata());
	}

	private static final class ForField extends SettableAnyProperty {

		private final SettableAnyProperty jacksons;

		private final NestedType<?> type;

		ForField(SettableAnyProperty jacksons, NestedType<?> type) {
			super(jacksons.getProperty(), jacksons.getProperty().getMember(), jacksons.getType(), null, null, null);
			this.jacksons = jacksons;
			this.type = type;
		}

		@Override
		public boolean hasValueDeserializer() {
			return this.jacksons.hasValueDeserializer();
		}

		@Override
		public SettableAnyProperty withValueDeserializer(ValueDeserializer<Object> values) {
			return new ForField(this.jacksons.withValueDeserializer(values), this.type);
		}

		@Override
		public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
			return this.jacksons.deserialize(parser, context);
		}

		@Override
		public void deserializeAndSet(JsonParser parser, DeserializationContext context, Object bean, String name) {
			Intake.addMember(mapOf(bean, context), Filling.of(context), parser, name,
					() -> this.jacksons.deserializeAndSet(parser, context, bean, name));
		}

		@Override
		protected void _set(DeserializationContext context, Object bean, Object name, @Nullable Object value) {
			mapOf(bean, context);
			this.jacksons.set(context, bean, name, value);
		}

		private PmrContainer<?> mapOf(Object bean, DeserializationContext context) {
			PmrContainer<?> map = (PmrContainer<?>) this._setter.getValue(bean);
			if (map == null) {
				map = Intake.empty(this.type, context);
				this._setter.setValue(bean, map);
			}
			Intake.keepOrder(map);
			return map;
		}

	}

	/**
	 * Jackson collects the members on the heap until it calls the constructor, so it is
	 * shown one of its own maps, which is then copied.
	 */
	private static final class ForParameter extends ValueInstantiator.Delegating {

		private static final long serialVersionUID = 1L;

		private final transient SettableBeanProperty[] parameters;

		private final int index;

		private final transient NestedType<?> type;

		ForParameter(ValueInstantiator jacksons, SettableBeanProperty[] parameters, int index, NestedType<?> type) {
			super(jacksons);
			this.parameters = parameters;
			this.index = index;
			this.type = type;
		}

		@Override
		public ValueInstantiator createContextual(DeserializationContext context,
				BeanDescription.Supplier description) {
			return new ForParameter(delegate().createContextual(context, description), this.parameters, this.index,
					this.type);
		}

		@Override
		public SettableBeanProperty[] getFromObjectArguments(DeserializationConfig config) {
			return this.parameters;
		}

		@Override
		public Object createFromObjectWith(DeserializationContext context, SettableBeanProperty[] properties,
				PropertyValueBuffer values) {
			return createFromObjectWith(context, values.getParameters(context, properties));
		}

		@Override
		public Object createFromObjectWith(DeserializationContext context, Object[] arguments) {
			if (arguments[this.index] instanceof Map<?, ?> members) {
				PmrContainer<?> map = Intake.empty(this.type, context);
				arguments[this.index] = map;
				Intake.update(map, Filling.of(context), context.getParser(), (intake) -> {
					members.forEach(intake::put);
					return intake.asTarget();
				});
			}
			return super.createFromObjectWith(context, arguments);
		}

	}

}
