package dev.requestarena.allocator.internal.derive;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.Instruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Finds out which members of a class someone wrote, and which the compiler did.
 * Reflection cannot tell. Where the class file cannot be read, all count as written,
 * which is slower and still right.
 */
final class HandWritten {

	private HandWritten() {
	}

	static boolean equality(Class<?> type) {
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
		return !Modifier.isFinal(equals.getModifiers()) || code(type, "equals", boolean.class, Object.class).stream()
			.noneMatch((step) -> step instanceof InvokeDynamicInstruction call
					&& call.bootstrapMethod().owner().descriptorString().equals("Ljava/lang/runtime/ObjectMethods;"));
	}

	/**
	 * The compiler's takes every field, calls {@code super()}, assigns each in turn, and
	 * returns. Kotlin's first checks for a {@code null} that no such field can have.
	 */
	static boolean constructor(Class<?> type, List<Field> fields) {
		if (!type.isRecord() && type.getSuperclass() != Object.class) {
			return true;
		}
		Class<?>[] parameters = fields.stream().map(Field::getType).toArray(Class<?>[]::new);
		List<Instruction> code = code(type, "<init>", void.class, parameters);
		while (!type.isRecord() && code.size() > 3 && code.get(2) instanceof InvokeInstruction call
				&& call.owner().name().equalsString("kotlin/jvm/internal/Intrinsics")) {
			code = code.subList(3, code.size());
		}
		boolean plain = code.size() == 3 * parameters.length + 3;
		for (int i = 0, slot = 1; plain && i < parameters.length; i++) {
			plain = code.get(3 * i + 3) instanceof LoadInstruction load && load.slot() == slot
					&& touches(code.get(3 * i + 4), fields.get(i).getName());
			slot += (parameters[i] == long.class || parameters[i] == double.class) ? 2 : 1;
		}
		return !plain;
	}

	static boolean accessor(RecordComponent component) {
		List<Instruction> code = code(component.getDeclaringRecord(), component.getName(), component.getType());
		return code.size() != 3 || !touches(code.get(1), component.getName());
	}

	private static boolean touches(Instruction step, String name) {
		return step instanceof FieldInstruction field && field.name().equalsString(name);
	}

	private static List<Instruction> code(Class<?> type, String name, Class<?> result, Class<?>... parameters) {
		String signature = Arrays.stream(parameters)
			.map(Class::descriptorString)
			.collect(Collectors.joining("", "(", ")")) + result.descriptorString();
		try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
			return (in == null) ? List.of()
					: ClassFile.of()
						.parse(in.readAllBytes())
						.methods()
						.stream()
						.filter((method) -> method.methodName().equalsString(name)
								&& method.methodType().equalsString(signature))
						.flatMap((method) -> method.code().stream())
						.flatMap((code) -> code.elementStream().filter(Instruction.class::isInstance))
						.map(Instruction.class::cast)
						.toList();
		}
		catch (IOException | IllegalArgumentException ex) {
			return List.of();
		}
	}

}
