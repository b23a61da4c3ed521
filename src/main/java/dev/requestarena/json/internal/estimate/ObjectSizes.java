package dev.requestarena.json.internal.estimate;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Set;

import com.sun.management.HotSpotDiagnosticMXBean;

/** The sizes of objects on this JVM's heap. */
final class ObjectSizes {

	static final int REFERENCE = isOn("UseCompressedOops", Runtime.getRuntime().maxMemory() < 31L << 30) ? 4 : 8;

	private static final int HEADER = isOn("UseCompactObjectHeaders", false) ? 8 : 12;

	private static final ClassValue<Long> SHALLOW = new ClassValue<>() {
		@Override
		protected Long computeValue(Class<?> type) {
			long bytes = HEADER;
			for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
				for (Field field : owner.getDeclaredFields()) {
					bytes += Modifier.isStatic(field.getModifiers()) ? 0 : widthOf(field.getType());
				}
			}
			return aligned(bytes);
		}
	};

	private static final long STRING = shallow(String.class);

	private ObjectSizes() {
	}

	private static boolean isOn(String flag, boolean otherwise) {
		try {
			return Boolean.parseBoolean(
					ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).getVMOption(flag).getValue());
		}
		catch (LinkageError | RuntimeException ex) {
			return otherwise;
		}
	}

	private static long aligned(long bytes) {
		return (bytes + 7) & -8;
	}

	static int widthOf(Class<?> type) {
		return switch (type.getName()) {
			case "long", "double" -> 8;
			case "int", "float" -> 4;
			case "short", "char" -> 2;
			case "byte", "boolean" -> 1;
			default -> REFERENCE;
		};
	}

	static long shallow(Class<?> type) {
		return SHALLOW.get(type);
	}

	static long withReferences(int count) {
		return aligned(HEADER + (long) count * REFERENCE);
	}

	static long array(long length, int width) {
		return aligned(HEADER + Integer.BYTES + length * width);
	}

	static long string(long length, boolean latin1) {
		return (length == 0) ? 0 : STRING + array(length, latin1 ? 1 : 2);
	}

	/**
	 * Returns an instance's size with the objects that its field initialisers make, such
	 * as empty lists.
	 */
	static long constructed(Class<?> type) {
		long bytes = shallow(type);
		for (Class<?> owner = type; owner != null && !owner.getName().startsWith("java.")
				&& !type.isRecord(); owner = owner.getSuperclass()) {
			bytes += madeByConstructor(owner);
		}
		return bytes;
	}

	private static long madeByConstructor(Class<?> type) {
		try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
			return (in == null) ? 0
					: ClassFile.of()
						.parse(in.readAllBytes())
						.methods()
						.stream()
						.filter((method) -> method.methodName().equalsString("<init>"))
						.flatMap((method) -> method.code().stream())
						.mapToLong((code) -> code.elementStream()
							.mapToLong((step) -> (step instanceof NewObjectInstruction made) ? sizeOf(made, type) : 0)
							.sum())
						.max()
						.orElse(0);
		}
		catch (IOException | IllegalArgumentException ex) {
			return 0;
		}
	}

	private static long sizeOf(NewObjectInstruction made, Class<?> maker) {
		try {
			Class<?> type = Class.forName(made.className().asInternalName().replace('/', '.'), false,
					maker.getClassLoader());
			return Throwable.class.isAssignableFrom(type) ? 0
					: shallow(type) + (Set.class.isAssignableFrom(type) ? shallow(LinkedHashMap.class) : 0);
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return 0;
		}
	}

}
