// A subject in C++, for --command. Build: g++ -O2 -o my_distance my_distance.cpp
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

// Put each customer in its place; the zeros then are in theirs.
int exchange_distance(std::vector<int> a, const std::vector<int>& b) {
    const int n = static_cast<int>(a.size());
    std::vector<int> where(n);
    for (int i = 0; i < n; ++i) where[a[i]] = i;
    int count = 0;
    for (int i = 0; i < n; ++i) {
        if (b[i] == 0 || a[i] == b[i]) continue;
        const int j = where[b[i]];
        std::swap(a[i], a[j]);
        where[a[j]] = j;
        ++count;
    }
    return count;
}

// The integers from `text` up to the first character that starts none.
std::vector<int> numbers(const char* text) {
    std::vector<int> found;
    for (char* end;; text = end) {
        const long value = std::strtol(text, &end, 10);
        if (end == text) return found;
        found.push_back(static_cast<int>(value));
    }
}

int main() {
    std::ios::sync_with_stdio(false);
    std::cin.tie(nullptr);
    for (std::string line; std::getline(std::cin, line);) {
        if (line.empty()) {  // The end of a batch.
            std::cout << std::endl;
            continue;
        }
        const char* text = line.c_str();
        std::cout << exchange_distance(numbers(text), numbers(text + line.find('|') + 1)) << '\n';
    }
}
