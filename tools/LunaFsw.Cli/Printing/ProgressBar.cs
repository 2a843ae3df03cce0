using System.Diagnostics;

namespace LunaFsw.Cli.Printing;

/// <summary>One line of a terminal, drawn over and over, and wiped at the end.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 24;
    private const double RedrawS = 0.1;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TextWriter terminal;
    private readonly int doneBefore;
    private readonly int total;
    private double drawnAtS = double.NegativeInfinity;
    private int width;

    public ProgressBar(TextWriter terminal, int doneBefore, int total)
    {
        (this.terminal, this.doneBefore, this.total) = (terminal, doneBefore, total);
        Show(doneBefore);
    }

    public void Show(int done)
    {
        var nowS = clock.Elapsed.TotalSeconds;
        if (nowS - drawnAtS < RedrawS)
        {
            return;
        }

        var line = $"[{new string('#', (int)((long)Cells * done / total)),-Cells}] {done:N0} of {total:N0}";
        if (done > doneBefore)
        {
            var leftS = (long)(nowS / (done - doneBefore) * (total - done));
            line += $", {leftS / 3600}:{leftS / 60 % 60:00}:{leftS % 60:00} left";
        }

        (drawnAtS, width) = (nowS, Math.Max(width, line.Length));
        terminal.Write($"\r{line.PadRight(width)}");
    }

    public void Dispose() => terminal.Write($"\r{new string(' ', width)}\r");
}
