package dev.requestarena.json.internal.discovery;

import java.util.Iterator;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.DelegatingSerializer;
import tools.jackson.databind.type.CollectionType;
import tools.jackson.databind.type.MapType;

import dev.requestarena.container.PmrContainer;
import dev.requestarena.json.PmrJson;

/**
 * Names the remedy when a container, or an object that has one as a property, is written
 * on a thread that cannot read it. A {@code RestClient} that Spring Boot did not build
 * does that, and the JDK says only "outside owning thread".
 */
final class WrongThreadAdvice extends ValueSerializerModifier {

	@Override
	public ValueSerializer<?> modifyCollectionSerializer(SerializationConfig config, CollectionType type,
			BeanDescription.Supplier description, ValueSerializer<?> serializer) {
		return modifySerializer(config, description, serializer);
	}

	@Override
	public ValueSerializer<?> modifyMapSerializer(SerializationConfig config, MapType type,
			BeanDescription.Supplier description, ValueSerializer<?> serializer) {
		return modifySerializer(config, description, serializer);
	}

	@Override
	public ValueSerializer<?> modifySerializer(SerializationConfig config, BeanDescription.Supplier description,
			ValueSerializer<?> serializer) {
		boolean concerned = isOurs(description.getBeanClass());
		for (Iterator<PropertyWriter> properties = serializer.properties(); !concerned && properties.hasNext();) {
			concerned = isOurs(properties.next().getType().getRawClass());
		}
		return concerned ? Advising.of(serializer) : serializer;
	}

	private static boolean isOurs(Class<?> type) {
		return PmrContainer.class.isAssignableFrom(type) || type == PmrJson.class;
	}

	private static final class Advising extends DelegatingSerializer {

		private Advising(ValueSerializer<?> plain) {
			super(plain);
		}

		static ValueSerializer<?> of(ValueSerializer<?> plain) {
			return new Advising(plain);
		}

		@Override
		protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> plain) {
			return new Advising(plain);
		}

		/**
		 * Jackson looks at the class of a property's serializer, so that stays as it is.
		 */
		@Override
		public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
			ValueSerializer<?> plain = context.handlePrimaryContextualization(this._delegatee, property);
			return (property != null) ? plain : new Advising(plain);
		}

		@Override
		public void serialize(Object value, JsonGenerator out, SerializationContext context) {
			try {
				super.serialize(value, out, context);
			}
			catch (WrongThreadException | DatabindException ex) {
				if (!(ex instanceof WrongThreadException || ex.getCause() instanceof WrongThreadException)) {
					throw ex;
				}
				throw DatabindException.from(out, "A " + value.getClass().getSimpleName()
						+ " is being written on another thread than the one that its memory is confined to. "
						+ "If a RestClient is sending it, build that with Spring Boot's RestClient.Builder bean. "
						+ "Or put @RequestArena(shared = true) on the handler.", ex);
			}
		}

	}

}
