using System.Text;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Files;

public class EncodingTests
{
    private static readonly string[] Japanese =
    [
        "本町",
        "配水池",
        "消火栓",
        "防火水そう",
        "ポンプ場",
        "ﾎﾟﾝﾌﾟ",
        "青葉五丁目22番",
        "鞠山№1",
        "東",
        "第1配水池",
        "Ｈ－１",
        "高区P1",
    ];
    private static readonly string[] Western =
    [
        "Mühlenstraße",
        "Château",
        "Depósito",
        "Cañada",
        "Réservoir élevé",
        "Überflur",
        "São João",
        "Città",
        "m³",
        "20°C",
        "Süd",
        "Ørsted",
    ];

    public static TheoryData<string, string> Names()
    {
        var cases = new TheoryData<string, string>();
        foreach (
            var (words, encodings) in new[]
            {
                (Japanese, "shift_jis utf-8 utf-16 utf-16BE"),
                (Western, "windows-1252 utf-8 utf-16"),
            }
        )
        {
            foreach (
                var (word, encoding) in words.SelectMany(word =>
                    encodings.Split(' ').Select(encoding => (word, encoding))
                )
            )
            {
                cases.Add(word, encoding);
            }
        }

        cases.Add(string.Join(' ', Japanese[..5]), "euc-jp");
        cases.Add("Depósito Cañada Mühle", "cp850");
        cases.Add("Mühlenstraße Südhang Königsallee Château", "macintosh");
        return cases;
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void One_word_in_a_model_is_enough_to_tell_its_encoding(string word, string encoding)
    {
        var text = $"[JUNCTIONS]\r\n;ID Elev\r\n {word} 12.5\r\n J2 13.0\r\n";

        Assert.Equal(text, TextFile.Decode(Encodings.Named(encoding).GetBytes(text), null, "model").Text);
    }

    [Theory]
    [InlineData("949", "소화전,중구 세종대로 110,사용가능")]
    [InlineData("gb2312", "消火栓,北京市东城区长安街,正常使用")]
    [InlineData("big5", "消防栓,臺北市中正區重慶南路,地下式")]
    [InlineData("1251", "пожарный гидрант,улица Мира,исправен")]
    [InlineData("1253", "πυροσβεστικός κρουνός,οδός Σταδίου")]
    public void Other_scripts_are_known_by_a_line(string encoding, string text)
    {
        var file = TextFile.Decode(Encodings.Named(encoding).GetBytes(text), null, "list");

        Assert.Equal(text, file.Text);
    }

    [Theory]
    [InlineData("1250", "Łódź, ulica Świętojańska, zbiornik przeciwpożarowy")]
    [InlineData("1250", "Příbram, náměstí Míru, požární nádrž")]
    [InlineData("1254", "Şişli, Bağdat Caddesi, yangın musluğu")]
    [InlineData("949", "종로")]
    [InlineData("gb2312", "东城")]
    public void What_cannot_be_told_for_certain_brings_up_the_flag(string encoding, string text) =>
        Assert.Contains("--encoding", TextFile.Decode(Encodings.Named(encoding).GetBytes(text), null, "list").Doubt);

    [Theory]
    [InlineData("932", "管理番号,水利種別名称,緯度,経度,現況\n1,消火栓,使用中,鵜篠町一丁目7番")]
    [InlineData("1252", "Mühlenstraße, Südhang, Löschwasserbehälter")]
    [InlineData("1252", "Rua São João, próximo à estação")]
    public void Japanese_and_Western_lists_raise_no_doubt(string encoding, string text) =>
        Assert.Null(TextFile.Decode(Encodings.Named(encoding).GetBytes(text), null, "list").Doubt);

    [Fact]
    public void Utf8_with_one_wrong_byte_is_refused_by_line_and_not_read_as_a_code_page()
    {
        byte[] bytes = [.. "id,住所\n1,本町一丁目\n2,"u8, 0xFF];

        Assert.Contains(
            "line 3 is not valid utf-8",
            Assert.Throws<UserException>(() => TextFile.Decode(bytes, null, "list")).Message
        );
    }

    [Fact]
    public void A_named_encoding_wins_over_detection_but_not_over_a_mark()
    {
        Assert.Equal("Łódź", TextFile.Decode(Encodings.Named("1250").GetBytes("Łódź"), "windows-1250", "list").Text);
        Assert.Equal(
            "本町",
            TextFile.Decode([0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes("本町")], "utf-16", "list").Text
        );
    }

    [Theory]
    [InlineData("SJIS", 932)]
    [InlineData("CP932", 932)]
    [InlineData("ANSI 1252", 1252)]
    [InlineData("88591", 28591)]
    [InlineData("UTF8", 65001)]
    [InlineData("System", null)]
    public void The_names_in_cpg_files_are_known(string name, int? codePage) =>
        Assert.Equal(codePage, Encodings.Find(name)?.CodePage);
}
