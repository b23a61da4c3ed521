package dev.requestarena.guard.internal.proxy;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * Completes an abstract class with plain calls to its field {@code target}, for each
 * method of the field's type that the class does not declare itself. Unlike reflection,
 * that costs nothing for each value of a large result.
 */
public final class Forwarders {

	private Forwarders() {
	}

	/**
	 * Returns the constructor of the completed class.
	 * @param base the lookup of the abstract class, which has one constructor
	 */
	public static MethodHandle complete(MethodHandles.Lookup base) {
		Class<?> parent = base.lookupClass();
		MethodType constructor = MethodType.methodType(void.class,
				parent.getDeclaredConstructors()[0].getParameterTypes());
		try {
			MethodHandles.Lookup made = base
				.defineHiddenClass(subclass(parent, parent.getDeclaredField("target").getType(), constructor), true);
			return made.findConstructor(made.lookupClass(), constructor).asType(constructor.changeReturnType(parent));
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalStateException("Cannot complete " + parent.getName(), ex);
		}
	}

	private static byte[] subclass(Class<?> parent, Class<?> target, MethodType constructor) {
		Set<String> written = new HashSet<>();
		Arrays.stream(parent.getDeclaredMethods()).map(Forwarders::signature).forEach(written::add);
		return ClassFile.of().build(ClassDesc.of(parent.getName() + "$Whole"), (type) -> {
			type.withSuperclass(describe(parent));
			MethodTypeDesc init = MethodTypeDesc.ofDescriptor(constructor.toMethodDescriptorString());
			type.withMethodBody(ConstantDescs.INIT_NAME, init, ClassFile.ACC_PUBLIC,
					(code) -> loadArguments(code.aload(0), init)
						.invokespecial(describe(parent), ConstantDescs.INIT_NAME, init)
						.return_());
			for (Method method : target.getMethods()) {
				if (method.getDeclaringClass() != Object.class && !Modifier.isStatic(method.getModifiers())
						&& written.add(signature(method))) {
					type.withMethodBody(method.getName(), describe(method), ClassFile.ACC_PUBLIC,
							(code) -> forward(code, parent, target, method));
				}
			}
		});
	}

	private static void forward(CodeBuilder code, Class<?> parent, Class<?> target, Method method) {
		MethodTypeDesc type = describe(method);
		loadArguments(code.aload(0).getfield(describe(parent), "target", describe(target)), type);
		if (target.isInterface()) {
			code.invokeinterface(describe(target), method.getName(), type);
		}
		else {
			code.invokevirtual(describe(target), method.getName(), type);
		}
		code.return_(TypeKind.from(type.returnType()));
	}

	private static CodeBuilder loadArguments(CodeBuilder code, MethodTypeDesc type) {
		for (int i = 0; i < type.parameterCount(); i++) {
			code.loadLocal(TypeKind.from(type.parameterType(i)), code.parameterSlot(i));
		}
		return code;
	}

	private static String signature(Method method) {
		return method.getName() + describe(method).descriptorString();
	}

	private static ClassDesc describe(Class<?> type) {
		return ClassDesc.ofDescriptor(type.descriptorString());
	}

	private static MethodTypeDesc describe(Method method) {
		return MethodTypeDesc.ofDescriptor(
				MethodType.methodType(method.getReturnType(), method.getParameterTypes()).toMethodDescriptorString());
	}

}
