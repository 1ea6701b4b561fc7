namespace Edge.Historian.Exports.Cells;

/// <summary>A date, a time of day or both, taken apart but not yet judged: 01/02/25 is still three numbers.</summary>
internal struct StampText
{
    private int _fields;
    private int _month;
    private (int Value, int Digits) _first, _second, _third;

    public readonly bool HasDate => _fields > 0;

    public bool HasClock { get; private set; }

    /// <summary>Ticks since midnight.</summary>
    public long Clock { get; private set; }

    /// <summary>Ticks east of UTC, where the stamp says.</summary>
    public long? Offset { get; private set; }

    /// <summary>Whether points part the date, as in 25.10.2025.</summary>
    public bool IsDotted { get; private set; }

    /// <summary>Whether a leading year or a month's name leaves no doubt about the order.</summary>
    public readonly bool OrderIsPlain => _month > 0 || _first.Digits == 4;

    public static bool TryParse(ReadOnlySpan<char> text, out StampText stamp)
    {
        stamp = default;
        if (text.Length is < 4 or > 80)
        {
            return false;
        }

        var scanner = new Scanner(text);
        while (!scanner.AtEnd)
        {
            if (!stamp.Take(ref scanner))
            {
                return false;
            }
        }

        return stamp._fields == 0 && stamp._month == 0
            ? stamp.HasClock
            : stamp.DateIsWhole && (stamp.TryDay(DateOrder.Ymd, out _) || stamp.TryDay(DateOrder.Dmy, out _) || stamp.TryDay(DateOrder.Mdy, out _));
    }

    /// <summary>The ticks of the date's midnight, if it exists when read in this order.</summary>
    public readonly bool TryDay(DateOrder order, out long ticks)
    {
        var yearLeads = _first.Digits == 4 || (order == DateOrder.Ymd && (_month > 0 ? _second : _third).Digits != 4);
        var (year, month, day) = (_month > 0, yearLeads) switch
        {
            (true, true) => (_first, _month, _second),
            (true, false) => (_second, _month, _first),
            (false, true) => (_first, _second.Value, _third),
            _ when order == DateOrder.Mdy => (_third, _first.Value, _second),
            _ when order == DateOrder.Dmy => (_third, _second.Value, _first),
            _ => default,
        };
        var fullYear = year.Digits == 2 ? year.Value + (year.Value < 70 ? 2000 : 1900) : year.Value;
        var exists = fullYear is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day.Digits <= 2 && day.Value >= 1 && day.Value <= DateTime.DaysInMonth(fullYear, month);
        ticks = exists ? new DateTime(fullYear, month, day.Value).Ticks : 0;
        return exists;
    }

    private readonly bool DateIsWhole => _fields == (_month > 0 ? 2 : 3);

    private bool Take(ref Scanner scanner)
    {
        var next = scanner.Peek();
        if (char.IsAsciiDigit(next))
        {
            var number = scanner.Number();
            return !HasClock && (DateIsWhole || (scanner.Peek() == ':' && number.Digits <= 2)) ? TakeClock(number, ref scanner) : TakeDateField(number, scanner.Peek());
        }

        if (char.IsLetter(next))
        {
            return TakeWord(scanner.Word(), ref scanner);
        }

        scanner.Skip(next);
        if (next is '+' or '-' or '−' && HasClock && (DateIsWhole || !HasDate) && char.IsAsciiDigit(scanner.Peek()))
        {
            return TakeOffset(next == '+' ? 1 : -1, ref scanner);
        }

        // The zone's name after an offset, as in +02:00[Europe/Paris].
        if (next is '(' or '[' && Offset is not null)
        {
            scanner = default;
            return true;
        }

        return next is '-' or '/' or '.' or '_' || char.IsWhiteSpace(next) || (next == ',' && (DateIsWhole || _month > 0 || !HasDate)) || (next == ':' && DateIsWhole);
    }

    private bool TakeDateField((int Value, int Digits) number, char next)
    {
        switch (_fields++)
        {
            case 0 when number.Digits == 8 && next is 'T' or ' ' or '_':
                (_first, _second, _third, _fields) = ((number.Value / 10000, 4), (number.Value / 100 % 100, 2), (number.Value % 100, 2), 3);
                return true;
            case 0:
                (_first, IsDotted) = (number, next == '.');
                break;
            case 1:
                _second = number;
                break;
            case 2:
                _third = number;
                break;
            default:
                return false;
        }

        return number.Digits is 1 or 2 or 4;
    }

    private bool TakeClock((int Value, int Digits) number, ref Scanner scanner)
    {
        var (hour, minute, second) = (number.Value, 0, 0);
        if (number.Digits is 4 or 6)
        {
            var packed = number.Digits == 4 ? hour * 100 : hour;
            (hour, minute, second) = (packed / 10000, packed / 100 % 100, packed % 100);
        }
        else if (scanner.SkipBeforeDigit(":.h"))
        {
            var minutes = scanner.Number();
            (minute, second) = (minutes.Digits <= 2 ? minutes.Value : 60, scanner.SkipBeforeDigit(":.") ? scanner.Number().Value : 0);
        }

        var fraction = scanner.SkipBeforeDigit(".,:") ? scanner.FractionTicks() : 0;
        (HasClock, Clock) = (true, ((((hour * 60L) + minute) * 60) + second) * TimeSpan.TicksPerSecond + fraction);
        return minute < 60 && second <= 60 && Clock <= TimeSpan.TicksPerDay;
    }

    private bool TakeOffset(int sign, ref Scanner scanner)
    {
        var (value, digits) = scanner.Number();
        var (hours, minutes) = digits > 2 ? (value / 100, value % 100) : (value, scanner.SkipBeforeDigit(":") ? scanner.Number().Value : 0);
        Offset = sign * ((hours * 60L) + minutes) * TimeSpan.TicksPerMinute;
        return hours <= 14 && minutes < 60;
    }

    private bool TakeWord(ReadOnlySpan<char> word, ref Scanner scanner)
    {
        if (word is "T" or "t")
        {
            return DateIsWhole;
        }

        if (HasClock && CalendarWords.TryOffset(word, out var offset))
        {
            Offset ??= offset;
            return true;
        }

        if (HasClock && word is ['a' or 'A' or 'p' or 'P'] or ['a' or 'A' or 'p' or 'P', 'm' or 'M'])
        {
            const long Noon = 12 * TimeSpan.TicksPerHour;
            var isAfternoon = word[0] is 'p' or 'P';
            _ = word.Length == 1 && scanner.Skip('.') && (scanner.Skip(' ') | scanner.Skip('m') | scanner.Skip('M'));
            var fits = isAfternoon || Clock < Noon + TimeSpan.TicksPerHour;
            Clock = (Clock % Noon) + (isAfternoon ? Noon : 0);
            return fits;
        }

        if (_month == 0 && _fields < 2 && CalendarWords.Month(word) is > 0 and var month)
        {
            _month = month;
            return true;
        }

        return CalendarWords.IsFiller(word);
    }
}
