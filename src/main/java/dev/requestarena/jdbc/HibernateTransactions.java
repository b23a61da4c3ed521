package dev.requestarena.jdbc;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Query;
import jakarta.persistence.StoredProcedureQuery;

import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * JPA's transactions. A query runs in the session that it would have had anyway, so that
 * the filters, the tenant and the pending changes of that apply.
 */
record HibernateTransactions(PlatformTransactionManager manager) implements Transactions {

	/**
	 * It cannot follow the width of the rows, as Hibernate keeps the result to itself.
	 */
	private static final int FETCH = 500;

	@Override
	public void run(Consumer<Runnable> reading) {
		EntityManagerFactory factory = (this.manager instanceof JpaTransactionManager jpa)
				? jpa.getEntityManagerFactory() : null;
		boolean opened = Transactions.readOnly(this.manager).execute((transaction) -> {
			if (factory != null
					&& TransactionSynchronizationManager.getResource(factory) instanceof EntityManagerHolder holder
					&& HibernateSession.isBehind(holder.getEntityManager())) {
				read(factory, holder, reading);
			}
			else {
				reading.accept(NOTHING);
			}
			return transaction.isNewTransaction();
		});
		// A session that is open for the view would keep its connection while the reply
		// is written.
		if (opened && factory != null
				&& TransactionSynchronizationManager.getResource(factory) instanceof EntityManagerHolder view
				&& HibernateSession.isBehind(view.getEntityManager())) {
			HibernateSession.releaseConnection(view.getEntityManager());
		}
	}

	private static void read(EntityManagerFactory factory, EntityManagerHolder holder, Consumer<Runnable> reading) {
		HibernateSession session = new HibernateSession(holder.getEntityManager(),
				!TransactionSynchronizationManager.isCurrentTransactionReadOnly());
		TransactionSynchronizationManager.unbindResource(factory);
		TransactionSynchronizationManager.bindResource(factory, new WithFetchSize(holder));
		try {
			reading.accept(session::afterRow);
		}
		finally {
			TransactionSynchronizationManager.unbindResource(factory);
			TransactionSynchronizationManager.bindResource(factory, holder);
		}
		session.detachLoaded();
	}

	/**
	 * Stands in for the transaction's holder. Each query that is made through it starts
	 * with a fetch size, which its own hints then replace.
	 */
	private static final class WithFetchSize extends EntityManagerHolder {

		WithFetchSize(EntityManagerHolder holder) {
			super(standIn(holder.getEntityManager()));
			setTransactionActive(true);
			setSynchronizedWithTransaction(true);
			if (holder.hasTimeout()) {
				setTimeoutInMillis(holder.getTimeToLiveInMillis());
			}
		}

		private static EntityManager standIn(EntityManager target) {
			ClassLoader loader = target.getClass().getClassLoader();
			return (EntityManager) Proxy.newProxyInstance(loader,
					ClassUtils.getAllInterfacesForClass(target.getClass(), loader), (_, method, arguments) -> {
						try {
							Object result = method.invoke(target, arguments);
							if (result instanceof Query query && !(query instanceof StoredProcedureQuery)
									&& !query.getHints().containsKey(HibernateSession.FETCH_SIZE)) {
								query.setHint(HibernateSession.FETCH_SIZE, FETCH);
							}
							return result;
						}
						catch (InvocationTargetException ex) {
							throw ex.getTargetException();
						}
					});
		}

	}

}
