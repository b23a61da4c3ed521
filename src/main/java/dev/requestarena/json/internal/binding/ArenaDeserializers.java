package dev.requestarena.json.internal.binding;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.jdk.CollectionDeserializer;
import tools.jackson.databind.deser.jdk.MapDeserializer;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.type.CollectionType;
import tools.jackson.databind.type.MapType;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrContainer;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.internal.core.NestedType;

/** Finds the deserializer of each of the library's types. */
public final class ArenaDeserializers extends Deserializers.Base {

	private final Supplier<? extends List<ElementType<?>>> given;

	private final ValueDeserializer<?> documents;

	public ArenaDeserializers(Supplier<? extends List<ElementType<?>>> given, ValueDeserializer<?> documents) {
		this.given = given;
		this.documents = documents;
	}

	@Override
	public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
		return PmrContainer.class.isAssignableFrom(type) || type == this.documents.handledType();
	}

	@Override
	public @Nullable ValueDeserializer<?> findBeanDeserializer(JavaType type, DeserializationConfig config,
			BeanDescription.Supplier description) {
		return type.hasRawClass(PmrString.class) ? new TextDeserializer(StringDeserializer.instance)
				: type.hasRawClass(this.documents.handledType()) ? this.documents : null;
	}

	@Override
	@SuppressWarnings("unchecked")
	public @Nullable ValueDeserializer<?> findCollectionDeserializer(CollectionType type, DeserializationConfig config,
			BeanDescription.Supplier description, TypeDeserializer elementTypes, ValueDeserializer<?> elements) {
		return !type.isTypeOrSubTypeOf(PmrContainer.class) ? null
				: new ContainerDeserializer(type, typeOf(type), CollectionDeserializer.create(type, description,
						(ValueDeserializer<Object>) elements, elementTypes, ContainerDeserializer.instantiator(type)));
	}

	@Override
	@SuppressWarnings("unchecked")
	public @Nullable ValueDeserializer<?> findMapDeserializer(MapType type, DeserializationConfig config,
			BeanDescription.Supplier description, KeyDeserializer keys, TypeDeserializer valueTypes,
			ValueDeserializer<?> values) {
		return !type.isTypeOrSubTypeOf(PmrContainer.class) ? null
				: new ContainerDeserializer(type, typeOf(type),
						new MapDeserializer(type, ContainerDeserializer.instantiator(type), keys,
								(ValueDeserializer<Object>) values, valueTypes));
	}

	/**
	 * Jackson reports the {@link IllegalArgumentException} of a type that cannot be
	 * stored as a faulty definition.
	 */
	NestedType<?> typeOf(JavaType container) {
		return (NestedType<?>) ElementTypes.ofGeneric(reflected(container),
				this.given.get().toArray(ElementType<?>[]::new));
	}

	private static Type reflected(JavaType type) {
		List<JavaType> arguments = type.getBindings().getTypeParameters();
		return (arguments.isEmpty() || type.getRawClass().getTypeParameters().length != arguments.size())
				? type.getRawClass()
				: new Generic(type.getRawClass(), arguments.stream().map(ArenaDeserializers::reflected).toList());
	}

	private record Generic(Class<?> raw, List<Type> arguments) implements ParameterizedType {

		@Override
		public Type[] getActualTypeArguments() {
			return this.arguments.toArray(Type[]::new);
		}

		@Override
		public Type getRawType() {
			return this.raw;
		}

		@Override
		public @Nullable Type getOwnerType() {
			return this.raw.getDeclaringClass();
		}

	}

}
