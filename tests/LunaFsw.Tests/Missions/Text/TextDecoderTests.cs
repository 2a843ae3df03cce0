using System.Text;
using LunaFsw.Missions.Text;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions.Text;

public sealed class TextDecoderTests
{
    private const string Sample = "# 月\nname = \"Zoë 🚀\"\n";

    public static MatrixTheoryData<string, bool, string> WaysToSave =>
        new(["utf-8", "utf-16LE", "utf-16BE", "utf-32LE", "utf-32BE"], [true, false], ["\n", "\r\n", "\r"]);

    [Theory]
    [MemberData(nameof(WaysToSave))]
    public void Every_unicode_form_gives_the_same_text(string encoding, bool marked, string lineEnd)
    {
        var bytes = Encoding.GetEncoding(encoding).GetBytes((marked ? "\uFEFF" : "") + Sample.ReplaceLineEndings(lineEnd));

        Assert.Equal(Sample, TextDecoder.Decode("f", bytes));
    }

    [Theory]
    [InlineData("a = 1\r\n\r\nname = 'Zoë'\r\n")]
    [InlineData("a = 1\r\r# Zoë")]
    public void A_legacy_code_page_is_refused_with_the_line(string text) =>
        Assert.StartsWith("f:3: byte 0xEB is not UTF-8", ErrorOf(() => TextDecoder.Decode("f", Encoding.Latin1.GetBytes(text))));

    [Theory]
    [InlineData("89504E470D0A1A0A0000000D")] // A PNG.
    [InlineData("504B030414000000")] // A zip, such as a spreadsheet.
    [InlineData("FFFE610062")] // UTF-16 cut off inside a character.
    public void Binary_bytes_are_refused(string hex) =>
        Assert.Contains("binary or damaged", ErrorOf(() => TextDecoder.Decode("f", Convert.FromHexString(hex))));
}
