using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Ground.Captures;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Cli.Commands;

internal static class DecodeCommand
{
    /// <summary>Standard output is flushed at every write, and a capture has millions of rows.</summary>
    private const int RowsInWrite = 2048;

    public static Command Create(Terminal terminal)
    {
        var sensor = new Argument<string>("SENSOR") { Description = "The sensor that sent the bytes." }
            .AcceptOnlyFromAmong("vlp16", "ld19", "tf03", "tf-luna", "tfmini");
        var file = Inputs.File("A file of the bytes as the sensor sent them, or of their hex text.");
        var command = new Command("decode", "Turn a sensor's raw bytes into CSV, through its flight driver.") { sensor, file };
        command.SetAction(given =>
        {
            var (name, path) = (given.GetRequiredValue(sensor), given.GetRequiredValue(file));
            using var bytes = CaptureFile.Open(path, capture => Table(name, capture).Rows);
            Print(terminal, name, path, new Capture(bytes));
            return ExitCode.Success;
        });
        return command;
    }

    private static (string Header, IEnumerable<string> Rows) Table(string sensor, Capture capture) => sensor switch
    {
        "vlp16" => Points(capture, new Vlp16()),
        "ld19" => Points(capture, new Ld19()),
        "tf-luna" => Ranges(capture, BenewakeModel.TfLuna),
        "tfmini" => Ranges(capture, BenewakeModel.TfMini),
        _ => Ranges(capture, BenewakeModel.Tf03),
    };

    private static (string, IEnumerable<string>) Ranges(Capture capture, BenewakeModel model) =>
        ("status,range_m\n", capture.Ranges(model).Select(Row));

    private static (string, IEnumerable<string>) Points(Capture capture, IScannerFormat format) => (
        "x_m,y_m,z_m\n",
        capture.PointsM(format).Select(point => FormattableString.Invariant($"{Tenths(point.X)},{Tenths(point.Y)},{Tenths(point.Z)}\n")));

    private static void Print(Terminal terminal, string sensor, string path, Capture capture)
    {
        var (header, rows) = Table(sensor, capture);
        foreach (var block in rows.Chunk(RowsInWrite))
        {
            terminal.Output.Write(header + string.Concat(block));
            header = "";
        }

        if (capture.Packets == 0)
        {
            throw new InputException(new(path), $"holds no {sensor} packet; " + capture.UnconfirmedPackets switch
            {
                0 => $"expected the bytes as the sensor sent them, raw or as hex text, and found {capture.SkippedBytes} other bytes",
                1 => "its one packet has product byte 0x21, and it takes two in a row to tell an early VLP-16 from an HDL-32E",
                var count => $"its {count} packets have product byte 0x21 and do not come at a VLP-16's rate, so this may be an HDL-32E",
            });
        }

        terminal.Output.Write(header);
        var unconfirmed = capture.UnconfirmedPackets == 0 ? ""
            : $" They include {capture.UnconfirmedPackets} packets with product byte 0x21 that do not come at a VLP-16's rate.";
        terminal.Warn(
            capture.SkippedBytes > 0 ? [$"{capture.SkippedBytes} bytes were in none of the {capture.Packets} packets.{unconfirmed}"] : []);
    }

    private static string Row(RangeSample sample) =>
        sample.Status == RangeStatus.Valid ? FormattableString.Invariant($"valid,{sample.RangeM}\n") : "no-return,\n";

    /// <summary>Of a millimetre. Adding zero turns −0 into 0.</summary>
    private static double Tenths(double lengthM) => Math.Round(lengthM, 4) + 0.0;
}
