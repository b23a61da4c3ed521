package dev.requestarena.allocator.internal.derive;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeModel;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ClassDesc;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

/**
 * Finds out whether someone wrote a class's {@code equals}, which must then be obeyed.
 */
final class OwnEquality {

	private OwnEquality() {
	}

	static boolean isDeclaredBy(Class<?> type) {
		Method equals;
		try {
			equals = type.getMethod("equals", Object.class);
		}
		catch (NoSuchMethodException ex) {
			// An interface leaves it to its classes.
			return true;
		}
		if (!type.isRecord()) {
			return equals.getDeclaringClass() != Object.class;
		}
		return !Modifier.isFinal(equals.getModifiers()) || !isTheCompilers(type);
	}

	/**
	 * Reflection cannot tell the compiler's method from a final one that someone wrote.
	 */
	private static boolean isTheCompilers(Class<?> type) {
		try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
			return in != null && ClassFile.of()
				.parse(in.readAllBytes())
				.methods()
				.stream()
				.filter((method) -> method.methodName().equalsString("equals")
						&& method.methodType().equalsString("(Ljava/lang/Object;)Z"))
				.flatMap((method) -> method.code().stream())
				.flatMap(CodeModel::elementStream)
				.anyMatch((step) -> step instanceof InvokeDynamicInstruction call
						&& call.bootstrapMethod().owner().equals(ClassDesc.of("java.lang.runtime.ObjectMethods")));
		}
		catch (IOException | IllegalArgumentException ex) {
			// Calling the method is right whoever wrote it.
			return false;
		}
	}

}
