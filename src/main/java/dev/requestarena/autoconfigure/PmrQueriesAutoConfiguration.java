package dev.requestarena.autoconfigure;

import javax.sql.DataSource;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.PlatformTransactionManager;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.jdbc.PmrQueries;

/**
 * Provides {@link PmrQueries} where there is one data source. It needs no request, so it
 * is there with arenas off too.
 */
@AutoConfiguration(afterName = "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration")
@ConditionalOnClass(JdbcClient.class)
@ConditionalOnSingleCandidate(DataSource.class)
final class PmrQueriesAutoConfiguration {

	@Bean
	@Lazy
	@ConditionalOnMissingBean
	PmrQueries arenaQueries(DataSource dataSource, ObjectProvider<PlatformTransactionManager> managers,
			ObjectProvider<ElementType<?>> types) {
		ElementType<?>[] given = types.orderedStream().toArray(ElementType<?>[]::new);
		PlatformTransactionManager manager = managers.getIfUnique();
		return (manager != null) ? new PmrQueries(dataSource, manager, given) : new PmrQueries(dataSource, given);
	}

}
