package dev.requestarena.json.internal.scan;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;

import org.jspecify.annotations.Nullable;

import dev.requestarena.json.internal.scan.Members.Member;

/** A bean, whose setters are called and whose fields are set in the document's order. */
final class SetterReader implements ValueReader {

	private final MethodHandle create;

	private final MethodHandle[] setters;

	private final Members members;

	SetterReader(Constructor<?> constructor, List<java.lang.reflect.Member> targets, Members members)
			throws IllegalAccessException {
		MethodHandles.Lookup lookup = MethodHandles.lookup();
		this.create = lookup.unreflectConstructor(constructor).asType(MethodType.methodType(Object.class));
		this.members = members;
		this.setters = new MethodHandle[targets.size()];
		for (int i = 0; i < this.setters.length; i++) {
			MethodHandle setter = (targets.get(i) instanceof Field field) ? lookup.unreflectSetter(field)
					: lookup.unreflect((Method) targets.get(i)).asFixedArity();
			this.setters[i] = setter.asType(MethodType.methodType(void.class, Object.class, Object.class));
		}
	}

	@Override
	public @Nullable Object read(JsonScanner in, int position) {
		try {
			return fill(in, position);
		}
		catch (Throwable ex) {
			return UserCode.failed(in, ex);
		}
	}

	private @Nullable Object fill(JsonScanner in, int position) throws Throwable {
		long seen = 0;
		int number = this.members.seek(in, in.first(position, '{'), -1, seen);
		if (number == JsonScanner.MISS) {
			return ValueReader.miss(in);
		}
		Object bean = (Object) this.create.invokeExact();
		while (number >= 0) {
			Member member = this.members.all[number];
			Object value = ValueReader.read(member.reader(), member.ifNull(), in, in.after);
			int child = in.following(in.after, '}');
			if (child != JsonScanner.MISS) {
				this.setters[number].invokeExact(bean, value);
			}
			seen |= 1L << number;
			number = this.members.seek(in, child, number, seen);
		}
		return ValueReader.ifClosed(in, number, bean);
	}

}
