using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Simulator.Tests.Plc;

/// <summary>
/// Runs one function block, in as much of IEC 61131-3 Structured Text as the shipped one uses. It refuses what a compiler would:
/// a name that is not declared, mixed types, an input that is assigned. It also refuses a list of timers, on which matiec crashes.
/// A REAL has 32 bits, a BOOL is 0 or 1, and a TIME is in seconds.
/// </summary>
internal sealed partial class StructuredText
{
    // From the weakest binding to the strongest.
    private static readonly string[][] Operators = [["OR"], ["AND"], ["=", "<>"], ["<", ">", "<=", ">="], ["+", "-"], ["*"]];

    private readonly Queue<string> _tokens;
    private readonly Dictionary<string, Variable> _variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly Action _body;

    public StructuredText(string source)
    {
        _tokens = new(Token().Matches(source).Select(match => match.Value).Where(token => !token.StartsWith("(*", StringComparison.Ordinal)));
        Expect("FUNCTION_BLOCK");
        _tokens.Dequeue();
        while (_tokens.Peek().StartsWith("VAR", StringComparison.Ordinal))
        {
            Declare(_tokens.Dequeue());
        }

        _body = Statements();
        Expect("END_FUNCTION_BLOCK");
    }

    /// <summary>The PLC's clock, in seconds.</summary>
    public float Now { get; set; }

    public float this[string name]
    {
        get => _variables[name].Value;
        set => _variables[name].Value = value;
    }

    public void Call() => _body();

    /// <summary>As a warm restart does on some PLCs, which keep all else.</summary>
    public void ClearTimers()
    {
        foreach (var timer in _variables.Values.Where(variable => variable.Type == "TON"))
        {
            (timer.Value, timer.Since) = (0, null);
        }
    }

    [GeneratedRegex(@"\(\*.*?\*\)|T#\d+m|\d+\.\d+(E\d+)?|\w+|:=|<>|<=|>=|\S", RegexOptions.Singleline)]
    private static partial Regex Token();

    private static Term Join(string sign, Term left, Term right)
    {
        var (a, b) = (left.Value, right.As(left.Type));
        Term Truth(Func<bool> holds) => new("BOOL", () => holds() ? 1 : 0);
        return (sign, left.Type) switch
        {
            ("OR", "BOOL") => Truth(() => a() + b() > 0),
            ("AND", "BOOL") => Truth(() => a() + b() > 1),
            ("=", _) => Truth(() => a() == b()),
            ("<>", _) => Truth(() => a() != b()),
            ("<", "REAL") => Truth(() => a() < b()),
            (">", "REAL") => Truth(() => a() > b()),
            ("<=", "REAL") => Truth(() => a() <= b()),
            (">=", "REAL") => Truth(() => a() >= b()),
            ("+", "REAL") => new("REAL", () => a() + b()),
            ("-", "REAL") => new("REAL", () => a() - b()),
            ("*", "REAL") => new("REAL", () => a() * b()),
            _ => throw new InvalidDataException($"{sign} does not take a {left.Type}."),
        };
    }

    private void Declare(string section)
    {
        while (!Take("END_VAR"))
        {
            var names = Separated(_tokens.Dequeue, ":");
            var type = _tokens.Dequeue();
            if (type == "TON" && names.Count > 1)
            {
                throw new InvalidDataException("Several timers share one declaration.");
            }

            var initial = Take(":=") ? Expression().As(type)() : 0;
            Expect(";");
            names.ForEach(name => _variables.Add(name, new Variable(type, section == "VAR_INPUT") { Value = initial }));
        }
    }

    private Action Statements()
    {
        Action all = () => { };
        while (_tokens.Peek() is not ("ELSIF" or "ELSE" or "END_IF" or "END_FUNCTION_BLOCK"))
        {
            all += Take("IF") ? Branches() : _variables[_tokens.Dequeue()] is var target && target.Type == "TON" ? TimerCall(target) : Assignment(target);
            Expect(";");
        }

        return all;
    }

    private Action Branches()
    {
        var condition = Expression().As("BOOL");
        Expect("THEN");
        var (then, chained) = (Statements(), Take("ELSIF"));
        var otherwise = chained ? Branches() : Take("ELSE") ? Statements() : () => { };
        if (!chained)
        {
            Expect("END_IF");
        }

        return () => (condition() != 0 ? then : otherwise)();
    }

    private Action Assignment(Variable target)
    {
        Expect(":=");
        var value = target.IsInput ? throw new InvalidDataException("An input is assigned.") : Expression().As(target.Type);
        return () => target.Value = value();
    }

    private Action TimerCall(Variable timer)
    {
        Expect("(", "IN", ":=");
        var running = Expression().As("BOOL");
        Func<float>? preset = null;
        if (Take(","))
        {
            Expect("PT", ":=");
            preset = Expression().As("TIME");
        }

        Expect(")");
        return () =>
        {
            (timer.Since, timer.Preset) = (running() != 0 ? timer.Since ?? Now : null, preset?.Invoke() ?? timer.Preset);
            timer.Value = Now - timer.Since >= timer.Preset ? 1 : 0;
        };
    }

    private Term Expression(int level = 0)
    {
        var term = level == Operators.Length ? Operand() : Expression(level + 1);
        while (level < Operators.Length && Operators[level].Contains(_tokens.Peek()))
        {
            term = Join(_tokens.Dequeue(), term, Expression(level + 1));
        }

        return term;
    }

    private Term Operand()
    {
        static Term Constant(string type, float value) => new(type, () => value);
        var token = _tokens.Dequeue();
        switch (token)
        {
            case "(":
                return Separated(() => Expression(), ")").Single();
            case "NOT":
                var negated = Operand().As("BOOL");
                return new("BOOL", () => 1 - negated());
            case "TRUE" or "FALSE":
                return Constant("BOOL", token == "TRUE" ? 1 : 0);
            case ['T', '#', .. var minutes, 'm']:
                return Constant("TIME", 60 * int.Parse(minutes, CultureInfo.InvariantCulture));
            case [>= '0' and <= '9', ..]:
                return Constant(token.Contains('.') ? "REAL" : "INT", float.Parse(token, CultureInfo.InvariantCulture));
            case "ABS" or "LIMIT":
                Expect("(");
                return (token, Separated(() => Expression().As("REAL"), ")")) switch
                {
                    ("ABS", [var value]) => new("REAL", () => Math.Abs(value())),
                    ("LIMIT", [var low, var value, var high]) => new("REAL", () => Math.Min(Math.Max(value(), low()), high())),
                    _ => throw new InvalidDataException($"{token} has the wrong number of arguments."),
                };
            default:
                var variable = _variables[token];
                Expect(variable.Type == "TON" ? [".", "Q"] : []);
                return new(variable.Type == "TON" ? "BOOL" : variable.Type, () => variable.Value);
        }
    }

    private List<T> Separated<T>(Func<T> item, string end)
    {
        List<T> items = [item()];
        while (Take(","))
        {
            items.Add(item());
        }

        Expect(end);
        return items;
    }

    private bool Take(string token) => _tokens.Peek() == token && _tokens.TryDequeue(out _);

    private void Expect(params string[] tokens) => Assert.Equal(tokens, tokens.Select(_ => _tokens.Dequeue()).ToArray());

    private sealed record Term(string Type, Func<float> Value)
    {
        public Func<float> As(string type) => Type == type ? Value : throw new InvalidDataException($"A {Type} stands where a {type} must.");
    }

    private sealed record Variable(string Type, bool IsInput)
    {
        /// <summary>Of a timer, its Q.</summary>
        public float Value { get; set; }

        public float? Since { get; set; }

        public float Preset { get; set; }
    }
}
