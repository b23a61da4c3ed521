package dev.requestarena.jdbc;

import java.sql.Connection;
import java.util.function.Consumer;

import javax.sql.DataSource;

import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The transactions of one data source. It asks the thread's connection whether there is
 * one, since JDBC's manager would take JPA's for none, and commit it.
 */
record JdbcTransactions(DataSource dataSource) implements Transactions {

	@Override
	public void run(Consumer<Runnable> reading) {
		boolean threadHasConnection = TransactionSynchronizationManager.isSynchronizationActive()
				|| TransactionSynchronizationManager.hasResource(this.dataSource);
		if (threadHasConnection && !ask(Connection::getAutoCommit)) {
			reading.accept(NOTHING);
			return;
		}
		Transactions.readOnly(new JdbcTransactionManager(this.dataSource))
			.executeWithoutResult((_) -> reading.accept(NOTHING));
	}

	/** Asks something of the thread's connection. */
	boolean ask(ConnectionCallback<Boolean> question) {
		return new JdbcTemplate(this.dataSource).execute(question);
	}

}
