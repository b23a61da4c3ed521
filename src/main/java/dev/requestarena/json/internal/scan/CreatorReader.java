package dev.requestarena.json.internal.scan;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;

import org.jspecify.annotations.Nullable;

import dev.requestarena.json.internal.scan.Members.Member;

/** An object whose members are its constructor's arguments, as a record's are. */
final class CreatorReader implements ValueReader {

	final Constructor<?> constructor;

	final Members members;

	private final MethodHandle create;

	CreatorReader(Constructor<?> constructor, Members members) throws IllegalAccessException {
		MethodHandle handle = MethodHandles.lookup().unreflectConstructor(constructor).asFixedArity();
		this.constructor = constructor;
		this.members = members;
		this.create = handle.asType(handle.type().generic()).asSpreader(Object[].class, members.all.length);
	}

	@Override
	public @Nullable Object read(JsonScanner in, int position) {
		Member[] all = this.members.all;
		@Nullable Object[] arguments = new Object[all.length];
		long seen = 0;
		int number = this.members.seek(in, in.first(position, '{'), -1, seen);
		while (number >= 0) {
			seen |= 1L << number;
			arguments[number] = ValueReader.read(all[number].reader(), all[number].ifNull(), in, in.after);
			number = this.members.seekAfter(in, in.after, number, seen);
		}
		if (number != JsonScanner.CLOSED) {
			return ValueReader.miss(in);
		}
		for (long absent = this.members.without(seen); absent != 0; absent &= absent - 1) {
			number = Long.numberOfTrailingZeros(absent);
			arguments[number] = all[number].ifAbsent();
			if (!ValueReader.isDecided(arguments[number])) {
				return ValueReader.miss(in);
			}
		}
		try {
			return (Object) this.create.invokeExact(arguments);
		}
		catch (Throwable ex) {
			return UserCode.failed(in, ex);
		}
	}

}
