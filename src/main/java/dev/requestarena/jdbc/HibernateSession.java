package dev.requestarena.jdbc;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import jakarta.persistence.EntityManager;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Keeps a persistence context from growing while a stream is read through it. What JPA
 * has no method for is called by name, so that Hibernate is not needed to build.
 */
final class HibernateSession {

	static final String FETCH_SIZE = "org.hibernate.fetchSize";

	/** Few enough that the entities die young, and enough to spread a flush's cost. */
	private static final int ROWS_BETWEEN_DETACHMENTS = 256;

	private final EntityManager entities;

	private final boolean writable;

	/** The keys of the entities and proxies that were there before the stream. */
	private final Set<?> earlier;

	private int rows;

	HibernateSession(EntityManager entities, boolean writable) {
		this.entities = entities;
		this.writable = writable;
		this.earlier = Set.copyOf(managed().keySet());
	}

	static boolean isBehind(EntityManager entities) {
		return entities.getDelegate().getClass().getName().startsWith("org.hibernate.");
	}

	/** Gives the connection back. The session takes another if it needs one. */
	static void releaseConnection(EntityManager entities) {
		call(entities.getDelegate(), "getJdbcCoordinator", "getLogicalConnection", "manualDisconnect");
	}

	void afterRow() {
		// Each detachment looks at the earlier entities too.
		if (++this.rows >= Math.max(ROWS_BETWEEN_DETACHMENTS, this.earlier.size())) {
			detachLoaded();
		}
	}

	void detachLoaded() {
		this.rows = 0;
		if (this.writable) {
			this.entities.flush();
		}
		if (this.earlier.isEmpty()) {
			this.entities.clear();
			return;
		}
		new HashMap<>(managed()).forEach((key, holder) -> {
			Object entity = this.earlier.contains(key) ? null : call(holder, "getManagedObject");
			if (entity != null) {
				this.entities.detach(entity);
			}
		});
	}

	private Map<?, ?> managed() {
		Object holders = call(this.entities.getDelegate(), "getPersistenceContextInternal", "getEntityHoldersByKey");
		return (holders != null) ? (Map<?, ?>) holders : Map.of();
	}

	/** Calls each method on the result of the one before. */
	private static @Nullable Object call(Object target, String... names) {
		Object result = target;
		for (String name : names) {
			Class<?> type = Objects.requireNonNull(result, name).getClass();
			Method method = ReflectionUtils.findMethod(type, name);
			if (method == null) {
				throw new IllegalStateException("PmrQueries cannot read a stream with this version of Hibernate: "
						+ type.getName() + " has no " + name + "(). Collect it with PmrCollectors instead.");
			}
			result = ReflectionUtils.invokeMethod(ClassUtils.getPubliclyAccessibleMethodIfPossible(method, type),
					result);
		}
		return result;
	}

}
