package dev.requestarena.service;

import java.util.List;
import java.util.Map;

import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.Aggregation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

import static dev.requestarena.service.Tables.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;

class RepliesTest {

	@ParameterizedTest
	@CsvSource(quoteCharacter = '`', value = { "=1+1,'=1+1", "+A1,'+A1", "-2+3,'-2+3", "@SUM(A1),'@SUM(A1)",
			"` =1`,`' =1`", "＝1,'＝1", "`\t1`,`\"'\t1\"`", "a;=1,\"a;=1\"", "-5.5,-5.5", "+1e3,+1e3", "a=1,a=1" })
	void aSpreadsheetGetsNoFormulaInANameOrACell(String cell, String safe) {
		Tables spreadsheet = DEFAULT.with(ReplyFormat.SPREADSHEET);
		String file = "k,=h\n" + cell + ",1\n";
		assertThat(spreadsheet.sort(file, "k")).isEqualTo("\uFEFFk,'=h\n" + safe + ",1\n");
		assertThat(spreadsheet.aggregate(file, Aggregation.groupBy("k"))).isEqualTo("\uFEFFk,count\n" + safe + ",1\n");
		assertThat(DEFAULT.sort(file, "k")).isEqualTo(file);
	}

	@Test
	void jsonKeepsEveryNameAndCell() {
		String awkward = "\"\\\r\n\t\0\u2028😀</script>" + "é".repeat(20_000);
		String quoted = '"' + awkward.replace("\"", "\"\"") + '"';
		String json = DEFAULT.with(ReplyFormat.JSON).sort("k,a,a,a_2," + quoted + "\n1,2,3,4," + quoted, "k");
		assertThat(JsonMapper.shared().readValue(json, Object.class))
			.isEqualTo(List.of(Map.of("k", "1", "a", "2", "a_3", "3", "a_2", "4", awkward, awkward)));
		assertThat(DEFAULT.with(ReplyFormat.JSON).sort("k\n", "k")).isEqualTo("[]\n");
	}

}
