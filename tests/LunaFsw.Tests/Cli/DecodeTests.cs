using System.Buffers.Binary;
using System.Text;
using CsCheck;
using static LunaFsw.Benchmarks.Streams.ScannerPackets;

namespace LunaFsw.Tests.Cli;

public sealed class DecodeTests : IDisposable
{
    private const string Ranges = "status,range_m\nvalid,2.5\nvalid,2.51\n";

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_early_VLP_16_gives_every_packets_points_from_bytes_or_from_text()
    {
        var raw = LunaRun.Of("decode", "vlp16", Captured("vlp16-early-id.bin"));
        var text = string.Join('\n', File.ReadAllBytes(Captured("vlp16-early-id.bin")).Chunk(30).Select(Convert.ToHexString));

        Assert.Equal((0, 1 + 1152, ""), (raw.ExitCode, raw.Output.Count('\n'), raw.Error));
        Assert.Equal(raw, Decode("vlp16", text));
    }

    [Theory]
    [InlineData(false, 1327.104, new[] { 0, 1, 3, 7, 50, 51 }, 6)]
    [InlineData(false, 1327.104, new[] { 0, 1, 20, 40, 41 }, 4)]
    [InlineData(true, 663.552, new[] { 0, 1, 2 }, 3)]
    public void Lost_packets_cost_an_early_VLP_16_only_those_left_alone(bool isDual, double periodUs, int[] numbers, int points)
    {
        var run = Decode("vlp16", SharedIdPackets(isDual, periodUs, numbers));

        Assert.Equal((1 + points, points < numbers.Length), (run.Output.Count('\n'), run.Error.Contains("0x21", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(false, 552.96)]
    [InlineData(true, 276.48)]
    public void An_HDL_32E_is_named_and_not_misread_whichever_packets_are_lost(bool isDual, double periodUs) =>
        Decode("vlp16", SharedIdPackets(isDual, periodUs, [.. Enumerable.Range(0, 40).Select(gap => gap * (gap + 1) / 2)]))
            .AssertBadInput("may be an HDL-32E");

    [Fact]
    public void One_packet_cannot_show_which_it_is() => Decode("vlp16", SharedIdPackets(false, 0, [0])).AssertBadInput("two in a row");

    [Fact]
    public void A_capture_passed_round_as_text_gives_its_ranges() =>
        Assert.Equal(new(0, Ranges + "valid,130\n", ""), LunaRun.Of("decode", "tf03", Captured("tf03-hex.txt")));

    [Theory]
    [InlineData("59,59,fa,00,64,00,00,00,10,\n59;59;fb;00;64;00;00;00;11")]
    [InlineData("5959FA0064000000105959FB006400000011")]
    [InlineData("5959FA006400000\n0105959FB006400\n000011\n")]
    [InlineData("0x5959FA006400000010 0X5959FB006400000011")]
    [InlineData("59:59:FA:00:64:00:00:00:10\t59-59-FB-00-64-00-00-00-11")]
    [InlineData("12:00:01.250 -> 59 59 FA 0 64 0 0 0 10\n12:00:01.260 -> 59 59 FB 0 64 0 0 0 11")]
    [InlineData(@"b'\x59\x59\xfa\x00\x64\x00\x00\x00\x10\x59\x59\xfb\x00\x64\x00\x00\x00\x11'")]
    [InlineData("# 2.50 m, 20 °C\n\n59 59 FA 00 // a\n64 00 /* be\nef */ 00 00 10 /* 01 */ 59 59 FB 00 64 00 00 00 11 # 2.51 /* m\n")]
    [InlineData("unsigned char a[] = {\n0x59, 0x59, 0xfa, 0x0, 0x64, 0x0, 0x0, 0x0, 0x10,\n0x59,0x59,0xfb,0,0x64,0,0,0,0x11\n};\n"
        + "unsigned int a_len = 18;\n")]
    [InlineData("$ xxd a.bin\n00000000: 5959 fa00 6400 0000 1059 59fb 0064 0000  YY..d....YY..d..\n00000010: 0011                 ..\n")]
    [InlineData("00000000  59 59 fa 00 64 00 00 00  10 59 59 fb 00 64 00 00  |YY..d....YY..d..|\n00000010  00 11      |..|\n00000012\n")]
    [InlineData("0000   59 59 fa 00 64 00 00 00 10 59 59 fb 00 64 00 00   YY..d....YY..d..\n0010   00 11   ..\n")]
    public void Hex_text_reads_the_same_in_each_form_however_it_was_saved(string text) => Assert.All(
        [new UTF8Encoding(false), Encoding.UTF8, Encoding.Latin1, Encoding.Unicode, new UnicodeEncoding(true, false), Encoding.UTF32],
        (Encoding encoding) => Assert.All(["\n", "\r\n", "\r"], lineEnd => Assert.Equal(
            new(0, Ranges, ""), Decode("tf03", [.. encoding.GetPreamble(), .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]))));

    [Fact]
    public void A_dumps_star_repeats_a_line_and_its_text_column_is_no_data()
    {
        const string Dump = """
            00000000: 59 59 2f 2a 23 00 00 00 2e  YY/*#....
            *
            0000001b: 59 59 fa 00 64 00 00 00 10  ab cd ef.
            """;

        Assert.Equal(new(0, "status,range_m\nvalid,107.99\nvalid,107.99\nvalid,107.99\nvalid,2.5\n", ""), Decode("tf03", Dump));
    }

    [Theory]
    [InlineData("59 59 FA\n00 6O 00", ":2: '6O' is not hex")]
    [InlineData("59 59 FA 00 64 00 00 00 10 /* one\n59 59 FB 00 64 00 00 00 11", "never closed")]
    [InlineData("89 89 250 0", ":1: '250' has an odd number of digits")]
    [InlineData("5959FA00\n5959F\n5959", ":2: the line ends in half a byte")]
    [InlineData("00000000: 5959 fa00  YY..\n00000010: 6400  d.", ":2: the offset is 10, but the bytes before it end at 4")]
    [InlineData("00000000: 5959 fg00 6400  YY..d.", "is no line of a hex dump")]
    [InlineData("00000000: 5959  YY\n*\nffffffff00: 00  .", ":3: the offset")]
    [InlineData("0000000 5959 00fa 0064 0000 5910", "hexdump -C")]
    [InlineData("59 59 FA 00", "found 4 other bytes")]
    public void A_mistake_in_the_text_is_named_with_its_line(string text, string said) => Decode("tf03", text).AssertBadInput(said);

    [Fact]
    public void Raw_frames_are_never_taken_for_text_even_if_every_byte_is_printable()
    {
        Assert.Equal(new(0, "status,range_m\nvalid,123.36\nvalid,123.36\n", ""), Decode("tf03", "YY00AAAa6YY00AAAa6"));
        Gen.Select(Gen.Byte.Array[6], Gen.Int[0, 8]).Check(
            run =>
            {
                byte[] frame = Frame(run.Item1), bytes = [.. frame[run.Item2..], .. frame, .. frame];
                using var scratch = new ScratchFolder();
                File.WriteAllBytes(scratch.PathOf("raw"), bytes);
                Assert.Equal(0, LunaRun.Of("decode", "tfmini", scratch.PathOf("raw")).ExitCode);
            },
            count: 50);
    }

    [Theory]
    [InlineData("tf03", "valid,2.5\nvalid,2.5\nvalid,2.5\nvalid,10.24\n")]
    [InlineData("tfmini", "valid,2.5\nno-return,\nno-return,\nvalid,10.24\n")]
    [InlineData("tf-luna", "valid,2.5\nno-return,\nno-return,\nno-return,\n")]
    public void Each_altimeter_has_its_own_rule_for_strength_and_reach(string sensor, string rows) => Assert.Equal(
        "status,range_m\n" + rows,
        Decode(sensor, [
            .. Frame([250, 0, 100, 0, 0, 9]), .. Frame([250, 0, 99, 0, 0, 9]), .. Frame([250, 0, 255, 255, 0, 9]),
            .. Frame([0, 4, 200, 0, 0, 9]),
        ]).Output);

    [Fact]
    public void An_LD19_is_read_from_text_too() => Assert.Equal(
        new(0, "x_m,y_m,z_m\n0,-1.5,0\n", ""), Decode("ld19", BitConverter.ToString(Ld19Packet(9000, 9110, [1500, .. new int[11]]))));

    private static string Captured(string name) => Path.Join(Examples.RepositoryRoot, "tests", "LunaFsw.Tests", "Cli", "Captures", name);

    private static byte[] Frame(byte[] fields) => [0x59, 0x59, .. fields, (byte)(2 * 0x59 + fields.Sum(field => field))];

    /// <summary>One echo in each, and the first just before the top of the hour.</summary>
    private static byte[] SharedIdPackets(bool isDual, double periodUs, int[] numbers) =>
    [
        .. numbers.SelectMany(number =>
        {
            var packet = Vlp16Packet(0, isDual);
            Put(packet, 4, 700);
            BinaryPrimitives.WriteUInt32LittleEndian(packet.AsSpan(1200), (uint)((3_599_999_500 + number * periodUs) % 3.6e9));
            packet[^1] = 0x21;
            return packet;
        }),
    ];

    private LunaRun Decode(string sensor, string text) => Decode(sensor, Encoding.UTF8.GetBytes(text));

    private LunaRun Decode(string sensor, byte[] bytes)
    {
        File.WriteAllBytes(_scratch.PathOf("capture"), bytes);
        return LunaRun.Of("decode", sensor, _scratch.PathOf("capture"));
    }
}
