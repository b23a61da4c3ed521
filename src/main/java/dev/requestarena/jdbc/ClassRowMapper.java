package dev.requestarena.jdbc;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.GenericConversionService;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.SingleColumnRowMapper;
import org.springframework.jdbc.support.JdbcUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Maps the rows of one result as {@code JdbcClient} does for a class, but faster.
 * Spring's mapper matches columns to properties anew for each row. This has it map the
 * first row, notes which column it gives to which parameter, setter or field, and repeats
 * that for the rest. So the rules for names are Spring's own, whatever its version.
 */
final class ClassRowMapper<T> implements RowMapper<T> {

	private final Class<T> type;

	private final ConversionService conversions;

	private final Constructor<T> constructor;

	/** Those of the constructor's parameters come first, in order. */
	private Column @Nullable [] columns;

	private ClassRowMapper(Class<T> type, ConversionService conversions) {
		this.type = type;
		this.conversions = conversions;
		this.constructor = BeanUtils.getResolvableConstructor(type);
	}

	static <T> RowMapper<? extends @Nullable T> of(Class<T> type, ConversionService conversions) {
		return BeanUtils.isSimpleProperty(type) ? new SingleColumnRowMapper<>(type, conversions)
				: new ClassRowMapper<>(type, conversions);
	}

	@Override
	public T mapRow(ResultSet row, int number) throws SQLException {
		Column[] known = this.columns;
		if (known == null) {
			Recorder recorder = new Recorder();
			T first = new SimplePropertyRowMapper<>(this.type, recorder).mapRow(recorder.watch(row), number);
			this.columns = recorder.seen.toArray(Column[]::new);
			return first;
		}
		@Nullable Object[] arguments = new Object[this.constructor.getParameterCount()];
		for (int i = 0; i < arguments.length; i++) {
			arguments[i] = known[i].read(row);
		}
		T mapped = BeanUtils.instantiateClass(this.constructor, arguments);
		for (int i = arguments.length; i < known.length; i++) {
			known[i].set(mapped, row);
		}
		return mapped;
	}

	/** A column, and where its value goes. */
	private static final class Column {

		private final int index;

		private final TypeDescriptor target;

		private final Class<?> targetClass;

		private final ConversionService conversions;

		private final @Nullable Method setter;

		/** The class of the values that need no conversion, if any. */
		private final @Nullable Class<?> ready;

		Column(int index, TypeDescriptor target, ConversionService conversions) {
			this.index = index;
			this.target = target;
			this.targetClass = target.getType();
			this.conversions = conversions;
			this.setter = (target.getSource() instanceof MethodParameter parameter) ? parameter.getMethod() : null;
			TypeDescriptor boxed = TypeDescriptor.valueOf(target.getObjectType());
			// A converter may be chosen by an annotation of the target's.
			boolean plain = conversions instanceof GenericConversionService generic && generic.canBypassConvert(boxed,
					(target.isPrimitive() && target.getAnnotations().length == 0) ? boxed : target);
			this.ready = plain ? target.getObjectType() : null;
		}

		@Nullable Object read(ResultSet row) throws SQLException {
			Object value = JdbcUtils.getResultSetValue(row, this.index, this.targetClass);
			return (value != null && value.getClass() == this.ready) ? value
					: this.conversions.convert(value, this.target);
		}

		/** Spring has made the setter or field accessible, for the first row. */
		void set(Object mapped, ResultSet row) throws SQLException {
			if (this.setter != null) {
				ReflectionUtils.invokeMethod(this.setter, mapped, read(row));
			}
			else {
				ReflectionUtils.setField((Field) this.target.getSource(), mapped, read(row));
			}
		}

	}

	/** Sees Spring's mapper read a column, and then convert it for its target. */
	private final class Recorder implements ConversionService {

		final List<Column> seen = new ArrayList<>();

		private int lastRead;

		ResultSet watch(ResultSet row) {
			return (ResultSet) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] { ResultSet.class },
					(_, method, arguments) -> {
						if (arguments != null && arguments[0] instanceof Integer column) {
							this.lastRead = column;
						}
						try {
							return method.invoke(row, arguments);
						}
						catch (InvocationTargetException ex) {
							throw ex.getTargetException();
						}
					});
		}

		@Override
		public @Nullable Object convert(@Nullable Object value, @Nullable TypeDescriptor source,
				TypeDescriptor target) {
			this.seen.add(new Column(this.lastRead, target, ClassRowMapper.this.conversions));
			return ClassRowMapper.this.conversions.convert(value, source, target);
		}

		@Override
		public <V> @Nullable V convert(@Nullable Object value, Class<V> target) {
			throw new IllegalStateException("PmrQueries cannot follow this version of Spring's row mapper. "
					+ "Give it a RowMapper for " + ClassRowMapper.this.type.getName() + ".");
		}

		@Override
		public boolean canConvert(@Nullable Class<?> source, Class<?> target) {
			return ClassRowMapper.this.conversions.canConvert(source, target);
		}

		@Override
		public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
			return ClassRowMapper.this.conversions.canConvert(source, target);
		}

	}

}
