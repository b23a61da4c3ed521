package dev.requestarena.jdbc;

import java.util.function.Consumer;

import javax.sql.DataSource;

import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ClassUtils;

/** Runs a query in the current transaction, or else in a read-only one of its own. */
interface Transactions {

	/** What follows a row where nothing keeps it. */
	Runnable NOTHING = () -> {
	};

	/** Runs the reading, which is given what it must run after each row. */
	void run(Consumer<Runnable> reading);

	static Transactions of(PlatformTransactionManager manager, DataSource usual) {
		if (manager instanceof DataSourceTransactionManager jdbc) {
			DataSource own = jdbc.getDataSource();
			return new JdbcTransactions((own != null) ? own : usual);
		}
		ClassLoader loader = Transactions.class.getClassLoader();
		if (ClassUtils.isPresent("org.springframework.orm.jpa.JpaTransactionManager", loader)
				&& ClassUtils.isPresent("org.hibernate.Session", loader)) {
			return new HibernateTransactions(manager);
		}
		return (reading) -> readOnly(manager).executeWithoutResult((_) -> reading.accept(NOTHING));
	}

	static TransactionTemplate readOnly(PlatformTransactionManager manager) {
		TransactionTemplate template = new TransactionTemplate(manager);
		template.setReadOnly(true);
		return template;
	}

}
