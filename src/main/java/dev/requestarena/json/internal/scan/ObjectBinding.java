package dev.requestarena.json.internal.scan;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.impl.MethodProperty;
import tools.jackson.databind.deser.std.StdValueInstantiator;
import tools.jackson.databind.introspect.AnnotatedWithParams;

import dev.requestarena.json.internal.scan.Members.Member;
import dev.requestarena.json.internal.scan.Members.OtherName;

import static dev.requestarena.json.internal.scan.Inspection.field;
import static dev.requestarena.json.internal.scan.Inspection.requireUnset;
import static dev.requestarena.json.internal.scan.NotPlainException.unless;
import static dev.requestarena.json.internal.scan.ValueReader.UNDECIDED;

/**
 * Proves that Jackson binds a class in one of two plain ways: every member goes to one
 * constructor, or every member goes to a setter or a field.
 */
final class ObjectBinding {

	private final BeanDeserializer deserializer;

	private final Readers readers;

	private final DeserializationContext context;

	private final List<SettableBeanProperty> properties = new ArrayList<>();

	ObjectBinding(BeanDeserializer deserializer, Readers readers) {
		this.deserializer = deserializer;
		this.readers = readers;
		this.context = readers.context;
		deserializer.properties().forEachRemaining(this.properties::add);
	}

	ValueReader reader() {
		requireUnset(this.deserializer, "it has an any-setter", "_anySetter");
		requireUnset(this.deserializer, "it has object ids or back references", "_objectIdReader", "_backRefs");
		requireUnset(this.deserializer, "it has injected members", "_injectables");
		requireUnset(this.deserializer, "it has unwrapped members", "_unwrappedPropertyHandler");
		requireUnset(this.deserializer, Readers.POLYMORPHIC, "_externalTypeIdHandler");
		requireUnset(this.deserializer, "it lists the members to include", "_includableProps");
		requireUnset(this.deserializer, "it has a delegating creator", "_delegateDeserializer",
				"_arrayDelegateDeserializer");
		unless(!this.deserializer.isCaseInsensitive(), "its members' names ignore case");
		unless(this.properties.size() <= Members.MOST, "it has over " + Members.MOST + " members");
		ValueInstantiator maker = this.deserializer.getValueInstantiator();
		unless(maker.getClass() == StdValueInstantiator.class, "it is made by " + maker.getClass().getName());
		try {
			return maker.canCreateFromObjectWith() ? byCreator(constructorOf(maker.getWithArgsCreator()))
					: bySetters(constructorOf(maker.getDefaultCreator()));
		}
		catch (IllegalAccessException ex) {
			throw new NotPlainException("its members are out of reach");
		}
	}

	private static Constructor<?> constructorOf(@Nullable AnnotatedWithParams creator) {
		if (creator != null && creator.getMember() instanceof Constructor<?> constructor) {
			return constructor;
		}
		throw new NotPlainException("it is not made by a constructor");
	}

	private ValueReader byCreator(Constructor<?> constructor) throws IllegalAccessException {
		unless(this.properties.size() == constructor.getParameterCount()
				&& this.properties.stream().allMatch((each) -> each.getClass() == CreatorProperty.class),
				"its members are not just its constructor's parameters");
		unless(this.properties.stream()
			.noneMatch((each) -> each.isIgnorable() || each.getInjectionDefinition() != null),
				"its constructor has an ignored or injected parameter");
		unless(!this.context.isEnabled(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES),
				"FAIL_ON_NULL_CREATOR_PROPERTIES is on");
		this.properties.sort(Comparator.comparingInt(SettableBeanProperty::getCreatorIndex));
		return new CreatorReader(constructor, members());
	}

	private ValueReader bySetters(Constructor<?> constructor) throws IllegalAccessException {
		unless(this.properties.stream().allMatch((each) -> each.getClass() == MethodProperty.class),
				"it has a member that is merged, or filled through its getter");
		return new SetterReader(constructor,
				this.properties.stream().map((each) -> each.getMember().getMember()).toList(), members());
	}

	private Members members() {
		List<Member> members = this.properties.stream().map(this::member).toList();
		List<OtherName> others = new ArrayList<>();
		for (int i = 0; i < members.size(); i++) {
			for (var alias : this.properties.get(i).findAliases(this.context.getConfig())) {
				others.add(new OtherName(alias.getSimpleName(), i));
			}
		}
		if (field(this.deserializer, "_ignorableProps") instanceof Set<?> ignored) {
			int number = this.context.isEnabled(DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES) ? Members.REFUSED
					: Members.SKIPPED;
			ignored.forEach((name) -> others.add(new OtherName((String) name, number)));
		}
		Set<String> names = new HashSet<>();
		unless(members.stream().allMatch((each) -> names.add(each.name()))
				&& others.stream().allMatch((each) -> names.add(each.name())), "one name has two meanings");
		return new Members(members, others, Boolean.TRUE.equals(field(this.deserializer, "_ignoreAllUnknown"))
				|| !this.context.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES));
	}

	private Member member(SettableBeanProperty property) {
		try {
			unless(!property.hasValueTypeDeserializer(), Readers.POLYMORPHIC);
			ValueDeserializer<?> own = property.getValueDeserializer();
			unless(own != null, "it is not resolved");
			ValueReader reader = this.readers.of(own);
			boolean mayBeAbsent = property.getNullValueProvider().getClass() == own.getClass() && !property.isRequired()
					&& !this.context.isEnabled(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
			return new Member(property.getName(), reader,
					Inspection.valueOfNull(property.getNullValueProvider(), own, this.context),
					mayBeAbsent ? Inspection.answer(() -> own.getAbsentValue(this.context)) : UNDECIDED);
		}
		catch (NotPlainException ex) {
			throw new NotPlainException("in " + property.getName() + ", " + ex.getMessage());
		}
	}

}
